package kombridge.kom;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A message that the server sends unasked. Kinds not listed here are skipped. */
public sealed interface Async {
  /** Sent both before and after the server saves its database. */
  record SyncDb() implements Async {}

  /** A message to a person, to a conference or, with no recipient, to everyone. */
  record Said(ConfNo recipient, ConfNo sender, Bytes message) implements Async {}

  record DeletedText(TextNo text, ConfNo author) implements Async {}

  /**
   * Sent only to active members of a recipient. Two are equal if their text and author are.
   *
   * @param recipients those that the listener may see; empty if they are not known
   */
  record NewText(TextNo text, ConfNo author, List<ConfNo> recipients) implements Async {
    public NewText(TextNo text, ConfNo author) {
      this(text, author, List.of());
    }

    @Override
    public final boolean equals(@Nullable Object other) {
      return other instanceof NewText that && text.equals(that.text) && author.equals(that.author);
    }

    @Override
    public final int hashCode() {
      return Objects.hash(text, author);
    }
  }

  record NewRecipient(TextNo text, ConfNo conference) implements Async {}

  record SubRecipient(TextNo text, ConfNo conference) implements Async {}
}
