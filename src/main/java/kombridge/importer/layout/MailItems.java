package kombridge.importer.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.importer.reading.ThreadNames;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.kom.Bytes;
import kombridge.mime.Headers;
import kombridge.mime.MailDate;
import kombridge.mime.Mailbox;
import kombridge.mime.Plain;

/** The aux-items that a mail's headers become. None is longer than lyskomd takes. */
final class MailItems {
  /**
   * A client fetches all of a text's items to show it. Further addresses are only in the headers.
   */
  private static final int MOST_ADDRESSES = 1000;

  private static final int MOST_AUTHORS_ON_A_PART = 8;

  private final Headers headers;
  private final List<Mailbox> from;
  private final boolean withDate;

  MailItems(Headers headers, boolean withDate) {
    this.headers = headers;
    this.from = headers.mailboxes("From");
    this.withDate = withDate;
  }

  /** What a client needs to show the sender. Every text of the mail has these. */
  List<AuxItem> author() {
    List<AuxItem> items = new ArrayList<>();
    add(items, AuxTag.MX_AUTHOR, from.stream().map(Mailbox::name), 1);
    add(items, AuxTag.MX_FROM, from.stream().map(Mailbox::address), MOST_AUTHORS_ON_A_PART);
    add(items, AuxTag.MX_DATE, headers.date().stream().map(MailDate::toString), withDate ? 1 : 0);
    return items;
  }

  /** What only the mail's own text has, with the lists that may be long last. */
  List<AuxItem> rest() {
    List<AuxItem> items = new ArrayList<>();
    add(items, AuxTag.MX_MESSAGE_ID, headers.messageId().stream(), 1);
    add(items, AuxTag.MX_IN_REPLY_TO, ThreadNames.parentIds(headers).stream(), 1);
    lines(AuxTag.MX_MISC, headers).ifPresent(items::add);
    Stream<String> authors = from.stream().map(Mailbox::address).filter(text -> !text.isEmpty());
    add(items, AuxTag.MX_FROM, authors.skip(MOST_AUTHORS_ON_A_PART), MOST_ADDRESSES);
    add(items, AuxTag.MX_REPLY_TO, mailboxes("Reply-To").map(Mailbox::address), MOST_ADDRESSES);
    add(items, AuxTag.MX_TO, mailboxes("To").map(Mailbox::toString), MOST_ADDRESSES);
    add(items, AuxTag.MX_CC, mailboxes("Cc").map(Mailbox::toString), MOST_ADDRESSES);
    return items;
  }

  private Stream<Mailbox> mailboxes(String header) {
    return headers.mailboxes(header).stream();
  }

  /** The headers as they were written, or as many whole lines as fit. */
  static Optional<AuxItem> lines(AuxTag tag, Headers headers) {
    byte[] data = headers.written();
    int end = Math.min(data.length, AuxItem.MAX_BYTES);
    while (end < data.length && end > 0 && data[end] != '\n') {
      end--;
    }
    return end == 0
        ? Optional.empty()
        : Optional.of(AuxItem.of(tag, Bytes.copyOf(Arrays.copyOf(data, end))));
  }

  static AuxItem item(AuxTag tag, String text) {
    return AuxItem.of(tag, Plain.shorten(text, AuxItem.MAX_BYTES / 4 - 1));
  }

  private static void add(List<AuxItem> items, AuxTag tag, Stream<String> texts, int most) {
    texts.filter(text -> !text.isEmpty()).limit(most).forEach(text -> items.add(item(tag, text)));
  }
}
