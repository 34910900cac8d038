package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.rtfparserkit.parser.RtfListenerAdaptor;
import com.rtfparserkit.parser.RtfStreamSource;
import com.rtfparserkit.parser.standard.StandardRtfParser;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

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

  private static final Pattern BINARY = Pattern.compile("\\\\bin(\\d{1,30})");
  private static final int STEPS_FOR_A_BYTE = 25;

  /** The parser keeps a state for each open group. */
  private static final int DEEPEST = 1000;

  private final StringBuilder out = new StringBuilder();
  private int depth;

  /** The depth of the group that is being skipped. */
  private int skipped = Integer.MAX_VALUE;

  private RtfText() {}

  /** Empty if the document cannot be read. Must be called within a {@link Budget#attempt}. */
  static Optional<String> render(byte[] rtf, Budget budget) {
    budget.work((long) STEPS_FOR_A_BYTE * rtf.length);
    String source = new String(rtf, ISO_8859_1);
    // The parser allocates what \bin claims before it reads any of it.
    if (BINARY
        .matcher(source)
        .results()
        .anyMatch(claim -> Double.parseDouble(claim.group(1)) > rtf.length - claim.end())) {
      return Optional.empty();
    }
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
    if (++depth > DEEPEST) {
      throw new IllegalStateException("the groups lie too deep");
    }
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
