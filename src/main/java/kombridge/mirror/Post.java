package kombridge.mirror;

import java.util.Optional;
import kombridge.mime.Headers;
import kombridge.mime.Mail;

/**
 * A list's mail with what the list did to it undone.
 *
 * @param shown the mail as its author sent it, as far as that can be told
 * @param wrapped whether that was found inside another mail
 */
public record Post(Mail shown, boolean wrapped) {
  /**
   * Empty if there is nothing to undo. Anyone can write such headers, so the list must be trusted.
   */
  public static Optional<Post> restore(Mail mail, ListAddress list) {
    Optional<Mail> inner = Wrapping.post(mail, list);
    if (inner.isPresent()) {
      return Optional.of(new Post(inner.get(), true));
    }
    return RewrittenFrom.author(mail.headers(), list)
        .map(author -> mail.with(mail.headers().withAuthor(author), mail.body(), mail.parts()))
        .map(shown -> new Post(shown, false));
  }

  /** The list that a mail in an archive seems to come from, for a conference that names none. */
  public static Optional<ListAddress> guessList(Headers headers) {
    String from = headers.fromAddress();
    ListAddress own = ListAddress.owning(from);
    return RewrittenFrom.looksRewritten(headers) || (own.isService(from) && !own.usesPlus(from))
        ? Optional.of(own)
        : Optional.empty();
  }
}
