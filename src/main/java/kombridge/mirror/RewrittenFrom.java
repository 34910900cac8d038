package kombridge.mirror;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.config.Addresses;
import kombridge.mime.Headers;
import kombridge.mime.Mailbox;
import kombridge.mirror.ListManager.Column;

/**
 * Finds the author of a post whose From the list has replaced, as lists do so that the post passes
 * DMARC: {@code From: Joe via Dev <dev@lists.example.net>}.
 */
public final class RewrittenFrom {
  /** The header in which many lists keep the From that they replace. */
  static final String ORIGINAL = "X-Original-From";

  private static final Pattern VIA = Pattern.compile("(?i)\\s+\\(?via\\s.*");
  private static final String INVALID = ".invalid";

  /** How many lists a post is taken to have come through, at most. */
  private static final int MOST_LISTS = 10;

  private RewrittenFrom() {}

  /** Empty if From is the author's own, or if the list has not said who the author is. */
  public static Optional<Mailbox> author(Headers headers, ListAddress list) {
    Mailbox from = headers.mailboxes("From").stream().findFirst().orElse(new Mailbox("", ""));
    String address = from.address().toLowerCase(Locale.ROOT);
    // ezmlm sites keep the address, and add a domain ending that has no DMARC policy.
    if (address.endsWith(INVALID) && address.matches(".+@.+\\..+\\.invalid")) {
      return Optional.of(
          new Mailbox(
              from.name(), from.address().substring(0, address.length() - INVALID.length())));
    }
    String shown = headers.text("From").toLowerCase(Locale.ROOT);
    // A post can have come through another list first, which has left such a header too.
    Optional<Mailbox> meant =
        people(headers, list, ORIGINAL)
            .limit(MOST_LISTS)
            .filter(person -> mentions(shown, person))
            .findFirst();
    Optional<Mailbox> stated = meant.or(() -> people(headers, list, ORIGINAL).findFirst());
    String name = nameIn(from);
    boolean alias = list.fits(address, Column.ALIAS);
    if (!list.posting().equals(address) && !(alias && list.isAtSite(address))) {
      // A list can be set to use any address. From then still tells whom it stands for.
      return (address.matches(".+=.+@.+")
              ? stated
              : meant.filter(person -> isListsFrom(address, shown, list)))
          .map(author -> named(author, name));
    }
    return stated
        .or(() -> alias ? spelledOut(from, headers, list) : Optional.empty())
        .or(
            () ->
                people(headers, list, "Reply-To", "Cc")
                    .filter(person -> standsFor(from, person, list))
                    .findFirst())
        .or(() -> people(headers, list, "X-Original-Sender").findFirst())
        .or(() -> lastAdded(headers, list).filter(last -> !alias && looksRewritten(headers)))
        .map(author -> named(author, name));
  }

  private static boolean isListsFrom(String address, String shown, ListAddress list) {
    return list.isAtSite(address)
        || ListManager.isWithin(list.domain(), ListAddress.domain(address))
        || list.isMentionedIn(shown);
  }

  private static Mailbox named(Mailbox author, String name) {
    return author.name().isEmpty() && !isCalled(author, name)
        ? new Mailbox(name, author.address())
        : author;
  }

  private static boolean mentions(String from, Mailbox person) {
    return Stream.of(person.name(), ListAddress.local(person.address()))
        .anyMatch(word -> !word.isEmpty() && from.contains(word.toLowerCase(Locale.ROOT)));
  }

  /** The address in an alias such as joe=example.com@LIST-DOMAIN, if the list has made that. */
  private static Optional<Mailbox> spelledOut(Mailbox from, Headers headers, ListAddress list) {
    return Addresses.mailbox(ListAddress.local(from.address()).replace('=', '@'))
        .filter(
            address ->
                looksRewritten(headers)
                    || people(headers, list, "Resent-From")
                        .anyMatch(person -> person.address().equalsIgnoreCase(address)))
        .map(address -> new Mailbox("", address));
  }

  /**
   * Whether the name in From is this person's. Where "via" has been translated, the person's name
   * comes first and the list's later.
   */
  static boolean standsFor(Mailbox from, Mailbox person, ListAddress list) {
    String name = nameIn(from);
    return isCalled(person, name)
        || (!VIA.matcher(from.name()).find()
            && namesOf(person)
                .filter(own -> !own.isEmpty() && name.startsWith(own + " "))
                .anyMatch(own -> list.isMentionedIn(name.substring(own.length()))));
  }

  /** Whether a mail's From looks rewritten, for an archive whose list is not known. */
  static boolean looksRewritten(Headers headers) {
    return headers.mailboxes("From").stream().anyMatch(from -> VIA.matcher(from.name()).find());
  }

  /** The name before "via". Google puts it in single quotes. */
  private static String nameIn(Mailbox from) {
    return VIA.matcher(from.name()).replaceFirst("").replaceAll("^['\"]+|['\"]+$", "");
  }

  private static boolean isCalled(Mailbox person, String name) {
    return !name.isEmpty() && namesOf(person).anyMatch(name::equalsIgnoreCase);
  }

  /** For an author without a name, Mailman writes the local part and three dashes. */
  private static Stream<String> namesOf(Mailbox person) {
    return Stream.of(person.name(), person.address(), person.address().replaceFirst("@.*", "---"));
  }

  /** Mailman adds the author last in Reply-To, or in Cc where Reply-To is the list's. */
  private static Optional<Mailbox> lastAdded(Headers headers, ListAddress list) {
    boolean inCc = headers.mailboxes("Reply-To").stream().anyMatch(to -> list.owns(to.address()));
    return people(headers, list, inCc && headers.has("X-Mailman-Version") ? "Cc" : "Reply-To")
        .reduce((earlier, later) -> later)
        .filter(last -> !inCc || last.name().isEmpty());
  }

  private static Stream<Mailbox> people(Headers headers, ListAddress list, String... names) {
    return Stream.of(names)
        .flatMap(name -> headers.mailboxes(name).stream())
        .filter(mailbox -> mailbox.address().contains("@") && !list.owns(mailbox.address()));
  }
}
