package kombridge.mirror;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.mime.Headers;
import kombridge.mime.Mailbox;

/**
 * Finds the author of a post whose From the list has replaced, as lists do so that the post passes
 * DMARC: {@code From: Joe via Dev <dev@lists.example.net>}.
 */
public final class RewrittenFrom {
  private static final Pattern VIA = Pattern.compile("(?i)\\s+\\(?via\\s.*");
  private static final String INVALID = ".invalid";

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
    Optional<Mailbox> stated = people(headers, list, "X-Original-From").findFirst();
    // Some lists give each author an address of their own, such as joe=example.com@LIST-DOMAIN.
    boolean alias = stated.isPresent() && address.matches(".+=.+@.+");
    if (!alias && !list.posting().equals(address)) {
      return Optional.empty();
    }
    String name = nameIn(from);
    return stated
        .or(
            () ->
                people(headers, list, "Reply-To", "Cc")
                    .filter(person -> isCalled(person, name))
                    .findFirst())
        .or(() -> people(headers, list, "X-Original-Sender").findFirst())
        .or(() -> lastAdded(headers, list).filter(last -> VIA.matcher(from.name()).find()))
        .map(
            author ->
                author.name().isEmpty() && !isCalled(author, name)
                    ? new Mailbox(name, author.address())
                    : author);
  }

  /** Whether a mail's From looks rewritten, for an archive whose list is not known. */
  static boolean looksRewritten(Headers headers) {
    return headers.mailboxes("From").stream().anyMatch(from -> VIA.matcher(from.name()).find());
  }

  /** The name before "via". Google puts it in single quotes. */
  static String nameIn(Mailbox from) {
    return VIA.matcher(from.name()).replaceFirst("").replaceAll("^['\"]+|['\"]+$", "");
  }

  /** For an author without a name, Mailman writes the local part and three dashes. */
  static boolean isCalled(Mailbox person, String name) {
    return !name.isEmpty()
        && Stream.of(person.name(), person.address(), person.address().replaceFirst("@.*", "---"))
            .anyMatch(name::equalsIgnoreCase);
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
