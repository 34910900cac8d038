package kombridge.mime;

import com.rtfparserkit.parser.RtfListenerAdaptor;
import com.rtfparserkit.parser.RtfStreamSource;
import com.rtfparserkit.parser.standard.StandardRtfParser;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The words of an RTF document, as Outlook makes them for a mail's body. */
final class RtfText extends RtfListenerAdaptor {
  /** The groups that hold no words of the document's. */
  private static final Set<String> UNSEEN =
      Set.of(
          "fonttbl",
          "colortbl",
          "stylesheet",
          "info",
          "pict",
          "objdata",
          "fldinst",
          "header",
          "footer",
          "listtable",
          "listoverridetable");

  private static final Map<String, String> CHARACTERS =
      Map.ofEntries(
          Map.entry("par", "\n"),
          Map.entry("line", "\n"),
          Map.entry("row", "\n"),
          Map.entry("tab", "\t"),
          Map.entry("cell", " | "),
          Map.entry("bullet", "•"),
          Map.entry("endash", "–"),
          Map.entry("emdash", "—"),
          Map.entry("lquote", "‘"),
          Map.entry("rquote", "’"),
          Map.entry("ldblquote", "“"),
          Map.entry("rdblquote", "”"),
          Map.entry("~", " "),
          Map.entry("_", "-"));

  private final StringBuilder out = new StringBuilder();
  private int depth;

  /** The depth of the group that is being skipped. */
  private int skipped = Integer.MAX_VALUE;

  private RtfText() {}

  /** Empty if the document cannot be read. */
  static Optional<String> render(byte[] rtf) {
    RtfText text = new RtfText();
    try {
      new StandardRtfParser().parse(new RtfStreamSource(new ByteArrayInputStream(rtf)), text);
      return Optional.of(text.out.toString().replace(" | \n", "\n"));
    } catch (IOException | RuntimeException e) {
      return Optional.empty();
    }
  }

  @Override
  public void processGroupStart() {
    depth++;
  }

  @Override
  public void processGroupEnd() {
    skipped = depth-- <= skipped ? Integer.MAX_VALUE : skipped;
  }

  @Override
  public void processString(String words) {
    if (depth < skipped && depth > 0) {
      out.append(words);
    }
  }

  @Override
  public void processCommand(
      com.rtfparserkit.rtf.Command command, int parameter, boolean hasParameter, boolean optional) {
    if (optional || UNSEEN.contains(command.getCommandName())) {
      skipped = Math.min(skipped, depth);
    }
    processString(CHARACTERS.getOrDefault(command.getCommandName(), ""));
  }
}
