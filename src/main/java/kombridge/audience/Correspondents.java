package kombridge.audience;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import kombridge.config.Addresses;
import kombridge.kom.AuxTag;
import kombridge.kom.TextStat;
import kombridge.mime.Headers;
import kombridge.mime.Mailbox;
import kombridge.mirror.ListAddress;
import kombridge.mirror.RewrittenFrom;

/**
 * Decides who the people in an imported mail are, for an answer to them.
 *
 * @param lists the lists that the gateway mirrors
 * @param ours whether an address leads back to the gateway
 */
public record Correspondents(List<ListAddress> lists, Predicate<String> ours) {
  /** Whether the address is a person's, and not the gateway's or that of a list that is known. */
  private Predicate<String> isPerson(List<ListAddress> known) {
    return address -> !ours.test(address) && known.stream().noneMatch(list -> list.owns(address));
  }

  private List<ListAddress> known(PersonalLetters.Answered answered) {
    return Stream.concat(
            lists.stream(),
            answered.headers().stream().flatMap(headers -> ListAddress.namedBy(headers).stream()))
        .toList();
  }

  /**
   * The author, and those in To and Cc. Another list's address for posts is among them, but no
   * address that takes a list's commands, and not the list that the answer goes to anyway.
   */
  public List<Mailbox> all(PersonalLetters.Answered answered, Optional<String> list) {
    Headers headers = answered.headers().get(0);
    List<ListAddress> known = known(answered);
    Predicate<String> unwanted =
        address ->
            ours.test(address)
                || ListAddress.looksLikeCommands(address)
                || known.stream().anyMatch(each -> each.isService(address))
                || Stream.concat(
                        list.map(ListAddress::of).stream(), ListAddress.namedBy(headers).stream())
                    .anyMatch(same -> same.owns(address));
    Stream<Mailbox> named =
        Stream.of(
                author(answered),
                headers.mailboxes("To"),
                headers.mailboxes("Cc"),
                Stream.of(AuxTag.MX_TO, AuxTag.MX_CC)
                    .flatMap(tag -> answered.mail().aux(tag).stream())
                    .flatMap(item -> Mailbox.parse(item).stream())
                    .toList())
            .flatMap(List::stream);
    return writable(named).stream().filter(mailbox -> !unwanted.test(mailbox.address())).toList();
  }

  /** The mailboxes that mail can go to, each once, with its address in the form that is stored. */
  public static List<Mailbox> writable(Stream<Mailbox> mailboxes) {
    Set<String> seen = new HashSet<>();
    return mailboxes
        .flatMap(
            mailbox ->
                Addresses.mailbox(mailbox.address())
                    .filter(address -> seen.add(Addresses.comparable(address)))
                    .map(address -> new Mailbox(mailbox.name(), address))
                    .stream())
        .toList();
  }

  /** Reply-To if that names a person, else From if that does. */
  List<Mailbox> author(PersonalLetters.Answered answered) {
    List<ListAddress> known = known(answered);
    Predicate<String> person = isPerson(known);
    TextStat mail = answered.mail();
    Headers headers = answered.headers().get(0);
    String name = mail.firstAux(AuxTag.MX_AUTHOR).orElse("");
    Optional<String> from = mail.firstAux(AuxTag.MX_FROM);
    List<Mailbox> replyTo =
        mail.aux(AuxTag.MX_REPLY_TO).stream()
            .filter(person)
            .filter(
                address ->
                    from.filter(address::equalsIgnoreCase).isPresent()
                        || !seemsToBeList(address, headers))
            .map(
                address ->
                    new Mailbox(
                        from.filter(address::equalsIgnoreCase).isPresent() ? name : "", address))
            .toList();
    if (!replyTo.isEmpty()) {
      return replyTo;
    }
    return from
        .filter(person.and(address -> !(name.contains(" via ") && seemsToBeList(address, headers))))
        .map(address -> new Mailbox(name, address))
        .or(
            () ->
                known.stream()
                    .flatMap(list -> RewrittenFrom.author(headers, list).stream())
                    .filter(found -> person.test(found.address()))
                    .findFirst())
        .stream()
        .toList();
  }

  /** A list that does not name itself is still where the mail was addressed to. */
  private static boolean seemsToBeList(String address, Headers headers) {
    boolean listMail =
        Stream.of("List-Id", "Mailing-List", "X-BeenThere", "X-Mailing-List").anyMatch(headers::has)
            || headers.text("Precedence").matches("(?i)list|bulk");
    return (listMail
            && headers.mailboxes("To").stream()
                .anyMatch(to -> to.address().equalsIgnoreCase(address)))
        || headers
            .text("List-Id")
            .toLowerCase(Locale.ROOT)
            .contains("<" + address.toLowerCase(Locale.ROOT).replace('@', '.') + ">");
  }
}
