package kombridge.mirror;

import static java.util.stream.Collectors.toSet;

import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.config.Addresses;
import kombridge.mime.Headers;

/**
 * The addresses of one outside list: the one for posts, and those of the program that runs it.
 *
 * @param posting in lower case, as are the others
 * @param names the local parts that its other addresses start with
 * @param domains where those addresses are
 */
public record ListAddress(String posting, Set<String> names, Set<String> domains) {
  /**
   * What follows the list's name in an address that a person may write from. The words are listed,
   * since a dash also starts the name of another list, such as dev-announce.
   */
  private static final String PEOPLE = "[-+](?:owner|admin|request|editor)";

  private static final String COMMANDS =
      "-(?:bounces|confirm|join|leave|subscribe|unsubscribe|help|return|digest-return|sc|uc|info|faq|"
          + "get|index|thread|query|list|accept|reject|digest-subscribe|digest-unsubscribe)(?:[-+.].*)?|\\+.*";

  private static final Pattern SERVICE = Pattern.compile(PEOPLE + "|" + COMMANDS);

  /** The addresses that a list manager has for all the lists of a domain. */
  private static final Pattern SITE =
      Pattern.compile(
          "(?:sympa|mailman|majordomo|listserv)(?:-(?:request|owner|bounces)(?:\\+.*)?)?");

  private static final Pattern MAILTO = Pattern.compile("(?i)mailto:([^\\s<>?@]+@[^\\s<>?]+)");

  public static ListAddress of(String posting) {
    String address = Addresses.comparable(posting);
    return new ListAddress(address, Set.of(local(address)), Set.of(domain(address)));
  }

  /** The list that an address such as dev-request@ belongs to; any other address is the list. */
  public static ListAddress owning(String address) {
    String lower = Addresses.comparable(address);
    return of(
        local(lower).replaceFirst("(?<=.)(?:" + SERVICE.pattern() + ")$", "")
            + "@"
            + domain(lower));
  }

  /** The list that a mail names in List-Post, if it names one. */
  public static Optional<ListAddress> namedBy(Headers headers) {
    Matcher mailto = MAILTO.matcher(headers.text("List-Post"));
    return mailto.find() ? Optional.of(of(mailto.group(1))) : Optional.empty();
  }

  /** The same list, which is also known to take commands at this address. */
  public ListAddress alsoAt(String command) {
    ListAddress other = owning(command);
    return new ListAddress(
        posting,
        Stream.concat(names.stream(), other.names.stream()).collect(toSet()),
        Stream.concat(domains.stream(), other.domains.stream()).collect(toSet()));
  }

  /** The list's name: the local part of the address for posts. */
  public String name() {
    return local(posting);
  }

  public String domain() {
    return domain(posting);
  }

  /** Whether this is the address for posts, or any other of the list's. */
  public boolean owns(String address) {
    return posting.equals(Addresses.comparable(address)) || isService(address);
  }

  /** Whether the address takes the list's commands or bounces, or sends its notices. */
  public boolean isService(String address) {
    String lower = Addresses.comparable(address);
    return !lower.equals(posting) && domains.contains(domain(lower)) && isServiceName(local(lower));
  }

  /** Whether it is an address of the list's that its owner may also post from. */
  boolean isOwners(String address) {
    return isService(address)
        && suffix(local(Addresses.comparable(address)))
            .filter(rest -> rest.matches(PEOPLE))
            .isPresent();
  }

  /** Whether the list has sent a mail with this envelope sender. Bounces may go to a subdomain. */
  public boolean sent(String envelopeSender) {
    String lower = Addresses.comparable(envelopeSender);
    String local = local(lower);
    return domains.stream().anyMatch(own -> ("." + domain(lower)).endsWith("." + own))
        && (isServiceName(local)
            // Sympa puts the list's name last in a subscriber's own bounce address.
            || names.stream()
                .anyMatch(
                    name ->
                        local.equals(name)
                            || local.matches("bounce\\+.*==" + Pattern.quote(name) + "(?:==.*)?")));
  }

  /**
   * Whether the list's commands follow a plus sign, as mlmmj's and Google's do, by its envelope.
   */
  public boolean usesPlus(String envelopeSender) {
    return suffix(local(Addresses.comparable(envelopeSender)))
        .filter(rest -> rest.startsWith("+"))
        .isPresent();
  }

  /** Whether the mail is addressed to the list. */
  public boolean isNamedIn(Headers headers) {
    return Stream.of("To", "Cc", "Resent-To")
        .flatMap(name -> headers.mailboxes(name).stream())
        .anyMatch(mailbox -> posting.equals(Addresses.comparable(mailbox.address())));
  }

  private boolean isServiceName(String local) {
    return suffix(local).isPresent()
        || SITE.matcher(local).matches()
        || names.stream().anyMatch(name -> local.equals("owner-" + name));
  }

  private Optional<String> suffix(String local) {
    return names.stream()
        .filter(local::startsWith)
        .map(name -> local.substring(name.length()))
        .filter(SERVICE.asMatchPredicate())
        .findFirst();
  }

  private static String local(String address) {
    return address.substring(0, Math.max(0, address.lastIndexOf('@')));
  }

  private static String domain(String address) {
    return address.substring(address.lastIndexOf('@') + 1);
  }
}
