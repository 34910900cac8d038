package kombridge.kom;

/** A message that the server sends unasked. Kinds not listed here are skipped. */
public sealed interface Async {
  /** Sent both before and after the server saves its database. */
  record SyncDb() implements Async {}

  /** A message to a person, to a conference or, with no recipient, to everyone. */
  record Said(ConfNo recipient, ConfNo sender, Bytes message) implements Async {}

  record DeletedText(TextNo text, ConfNo author) implements Async {}

  /** Sent only to active members of a recipient. */
  record NewText(TextNo text, ConfNo author) implements Async {}

  record NewRecipient(TextNo text, ConfNo conference) implements Async {}

  record SubRecipient(TextNo text, ConfNo conference) implements Async {}
}
