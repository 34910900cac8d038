package kombridge.importer.layout;

import java.util.List;
import java.util.Optional;
import kombridge.importer.reading.Hasher;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.kom.Bytes;
import kombridge.mime.Part;

/**
 * A text that a mail is to become. Texts refer to each other by their positions in the plan, where
 * the main text is first.
 *
 * @param items all but those that hold text numbers; the most important come first
 * @param owner the text of the mail that this is a part of
 * @param above the text that this is a comment or a footnote to
 * @param kept a file that is too large for a text, and that this text announces
 */
public record Draft(Bytes content, List<AuxItem> items, int owner, int above, Optional<Kept> kept) {
  /** The owner of the main text, and what is above it. */
  public static final int NONE = -1;

  /** A file for the gateway to keep. */
  public record Kept(String token, Part.File file) {}

  /** Tells a text from the others that were being created at the same time. */
  public static String digest(Bytes content, List<AuxItem> items) {
    return new Hasher()
        .add(content.toArray())
        .add(
            items.stream()
                .filter(item -> item.is(AuxTag.MX_MISC))
                .findFirst()
                .map(item -> item.data().toArray())
                .orElse(new byte[0]))
        .finish();
  }
}
