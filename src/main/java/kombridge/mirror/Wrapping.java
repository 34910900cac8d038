package kombridge.mirror;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.mime.Mail;
import kombridge.mime.Mailbox;
import kombridge.mime.Subjects;

/** Finds the post inside the new mail that Mailman's {@code wrap_message} puts around it. */
final class Wrapping {
  private Wrapping() {}

  /**
   * Empty for any other mail. A member's forward can have the same shape, so the enclosed mail must
   * have the outer one's author and subject, and any words beside it must be the list's.
   */
  static Optional<Mail> post(Mail outer, ListAddress list) {
    List<Mailbox> from = outer.headers().mailboxes("From");
    if (outer.parts().size() != 1
        || !(outer.parts().get(0) instanceof Mail inner)
        || from.isEmpty()
        || !list.posting().equalsIgnoreCase(from.get(0).address())) {
      return Optional.empty();
    }
    Optional<String> stated = RewrittenFrom.author(outer.headers(), list).map(Mailbox::address);
    boolean sameAuthor =
        inner.headers().mailboxes("From").stream()
            .anyMatch(
                author ->
                    RewrittenFrom.standsFor(from.get(0), author, list)
                        || stated.filter(author.address()::equalsIgnoreCase).isPresent());
    if (ListManager.any(outer.headers().text("Message-ID"), ListManager.Column.WRAPPER_ID)) {
      return Optional.of(inner).filter(post -> sameAuthor);
    }
    // Mailman 3 wraps a post that has its headers already. Mailman 2.1 wraps the post as it came.
    boolean handled =
        Stream.of("List-Id", "X-Mailman-Version").anyMatch(inner.headers()::has)
            || (list.isNamedIn(inner.headers()) && startsWithEnclosure(outer));
    boolean answer =
        !outer.headers().ids("In-Reply-To").equals(inner.headers().ids("In-Reply-To"))
            && outer.headers().has("In-Reply-To");
    return sameAuthor
            && !answer
            && Subjects.sameTopic(outer.subject(), inner.subject())
            && (handled || outer.body().isBlank())
        ? Optional.of(inner)
        : Optional.empty();
  }

  /** A member's own words stand before a forward, and a list's footer stands after the post. */
  private static boolean startsWithEnclosure(Mail outer) {
    return outer.origin().entity().stream()
        .flatMap(entity -> entity.children().stream().limit(1))
        .anyMatch(first -> first.type().value().equals("message/rfc822"));
  }
}
