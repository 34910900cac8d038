package kombridge.importer;

import java.util.List;
import java.util.Optional;
import kombridge.importer.layout.Draft;
import kombridge.kom.AuxItem;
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
public record PlannedText(
    Bytes content, List<AuxItem> items, int owner, int above, Optional<Kept> kept) {
  /** The owner of the main text, and what is above it. */
  public static final int NONE = Draft.NONE;

  /** A file for the gateway to keep. */
  public record Kept(String token, Part.File file) {}
}
