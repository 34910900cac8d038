package kombridge.mime;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.select.NodeFilter;

/**
 * Turns HTML into plain text that keeps its links, lists, quotes and tables. Nothing is fetched.
 */
final class HtmlText implements NodeFilter {
  private static final Set<String> UNSEEN =
      Set.of("head", "script", "style", "template", "svg", "title");
  private static final Set<String> PARAGRAPHS =
      Set.of(
          "p",
          "h1",
          "h2",
          "h3",
          "h4",
          "h5",
          "h6",
          "blockquote",
          "pre",
          "table",
          "hr",
          "dl",
          "ul",
          "ol");
  private static final Set<String> BLOCKS =
      Set.of(
          "div",
          "li",
          "tr",
          "dt",
          "dd",
          "caption",
          "center",
          "address",
          "section",
          "article",
          "header",
          "footer",
          "nav",
          "aside",
          "main",
          "form",
          "figure",
          "figcaption",
          "summary",
          "details",
          "option");
  private static final Pattern HIDDEN = Pattern.compile("(?i)display\\s*:\\s*none");
  private static final Pattern PREFORMATTED = Pattern.compile("(?i)white-space\\s*:\\s*pre");
  private static final Pattern LINK =
      Pattern.compile(
          "(?i)(?!javascript:|data:|cid:|vbscript:|about:)[a-z][a-z0-9+.-]*:.+|www\\..+");
  private static final Pattern STRUCK =
      Pattern.compile("(?i)text-decoration(-line)?\\s*:[^;]*line-through");

  /** What is raised for its looks alone. */
  private static final Pattern NO_EXPONENT =
      Pattern.compile("(?i)\\s*(st|nd|rd|th|:?[ae]|er|re|ème|tm|[®™°*†]+|\\[.*])?\\s*");

  /** A picture of no more pixels than this is a spacer, an icon, or counts who reads the mail. */
  private static final int ICON = 32;

  private static final int DEEPEST_MARGIN = 20;

  private final HtmlTree tree;
  private final Budget budget;
  private final StringBuilder out = new StringBuilder();
  private final List<String> margins = new ArrayList<>();
  private final Deque<Integer> linkStarts = new ArrayDeque<>();
  private final Deque<ListNumbers> lists = new ArrayDeque<>();
  private final Deque<String> fonts = new ArrayDeque<>(List.of(""));
  private String bullet = "";
  private String gap = "";
  private int breaks;
  private int sharedMargins;
  private int preformatted;
  private long cellCharacters;

  private HtmlText(HtmlTree tree, Budget budget) {
    this.tree = tree;
    this.budget = budget;
  }

  /** Must be called within a {@link Budget#attempt}. */
  static String render(String html, Budget budget) {
    HtmlTree tree = new HtmlTree(budget);
    return new HtmlText(tree, budget).render(tree.parse(html));
  }

  private String render(Element element) {
    element.filter(this);
    return Plain.text(out.toString());
  }

  /** RFC 1896 text as HTML. A single line break is a space there, and each further one a break. */
  static String fromEnriched(String text) {
    return Plain.text(text)
        .replace("&", "&amp;")
        .replace("<<", "&lt;")
        .replaceAll("(?i)<param>[^<]*</param>", "")
        .replaceAll("(?i)<(/?)excerpt>", "<$1blockquote>")
        .replaceAll("(?i)<(/?)nofill>", "<$1pre>")
        .replaceAll("(?<=\n)\n", "<br>");
  }

  @Override
  public FilterResult head(Node node, int depth) {
    if (node instanceof TextNode text) {
      write(SymbolFonts.drawn(text.getWholeText(), fonts.element()));
    }
    if (!(node instanceof Element element)) {
      return FilterResult.CONTINUE;
    }
    if (isHidden(element)) {
      return FilterResult.SKIP_ENTIRELY;
    }
    separate(element);
    List<String> rows =
        element.nameIs("table")
            ? HtmlTables.rows(element, HtmlText::isHidden, this::cell, budget)
            : List.of();
    if (!rows.isEmpty()) {
      for (String row : rows) {
        startWord();
        out.append(row);
        breaks = 1;
      }
      separate(element);
      return FilterResult.SKIP_ENTIRELY;
    }
    fonts.push(SymbolFonts.setBy(element).orElse(fonts.element()));
    write(marks(element).get(0));
    preformatted += isPreformatted(element) ? 1 : 0;
    switch (element.normalName()) {
      case "br" -> breaks++;
      case "hr" -> write("-".repeat(40));
      case "blockquote" -> margins.add("> ");
      case "dd" -> margins.add("  ");
      case "ul", "ol" -> lists.push(new ListNumbers(element));
      case "li" -> {
        bullet = lists.isEmpty() ? "* " : lists.element().mark(element);
        margins.add(" ".repeat(bullet.length()));
      }
      case "td", "th" -> gap = " | ";
      case "a" -> linkStarts.push(out.length());
      case "img" -> picture(element);
      default -> {}
    }
    return FilterResult.CONTINUE;
  }

  @Override
  public FilterResult tail(Node node, int depth) {
    if (node instanceof Element element) {
      switch (element.normalName()) {
        case "blockquote", "dd", "li" -> {
          margins.remove(margins.size() - 1);
          sharedMargins = Math.min(sharedMargins, margins.size());
          bullet = "";
        }
        case "ul", "ol" -> lists.pop();
        case "a" ->
            link(
                element.attr("href").replaceAll("\\s", ""),
                out.substring(Math.max(linkStarts.pop(), out.length() - 4000)).strip());
        default -> {}
      }
      // A closing mark stands right after the last word, before any space or line break.
      out.append(marks(element).get(1));
      fonts.pop();
      preformatted -= isPreformatted(element) ? 1 : 0;
      separate(element);
    }
    return FilterResult.CONTINUE;
  }

  /** The rows are held until the table ends, so each cell's text is paid for apart. */
  private String cell(Element cell) {
    String text = new HtmlText(tree, budget).render(cell);
    cellCharacters += text.length();
    tree.needs(cellCharacters);
    return text;
  }

  private static boolean isHidden(Element element) {
    return UNSEEN.contains(element.normalName())
        || element.hasAttr("hidden")
        || HIDDEN.matcher(element.attr("style")).find();
  }

  /** What goes before and after words whose looks change their meaning. */
  private List<String> marks(Element element) {
    boolean struck =
        Set.of("s", "strike", "del").contains(element.normalName())
            || STRUCK.matcher(budget.metered(element.attr("style"))).find();
    if (struck && element.hasText()) {
      return List.of("~~", "~~");
    }
    String mark = element.nameIs("sup") ? "^" : element.nameIs("sub") ? "_" : "";
    if (mark.isEmpty() || NO_EXPONENT.matcher(budget.metered(element.text())).matches()) {
      return List.of("", "");
    }
    return element.text().matches("[-−]?\\w+") ? List.of(mark, "") : List.of(mark + "(", ")");
  }

  /** A picture that is only linked gets its link, since the mail holds nothing else of it. */
  private void picture(Element picture) {
    String name = picture.attr("alt").strip();
    String source = picture.attr("src").replaceAll("\\s", "");
    boolean icon =
        Stream.of("width", "height")
            .map(picture::attr)
            .anyMatch(
                size ->
                    size.matches("\\d{1,2}(px)?")
                        && Integer.parseInt(size.replace("px", "")) <= ICON);
    if (source.matches("(?i)https?://.+") && !icon) {
      write("[" + (name.isEmpty() ? "image" : name) + "] <" + source + ">");
    } else if (!name.isEmpty()) {
      write("[" + name + "]");
    }
  }

  private static boolean isPreformatted(Element element) {
    return element.nameIs("pre") || PREFORMATTED.matcher(element.attr("style")).find();
  }

  private void separate(Element element) {
    String name = element.normalName();
    // These get no empty line around them: Outlook's paragraphs, since it makes one of each line,
    // and a list within a list.
    boolean tight =
        element.className().startsWith("Mso")
            || (margins.stream().limit(DEEPEST_MARGIN).anyMatch(String::isBlank)
                && !name.equals("blockquote"));
    breaks =
        Math.max(
            breaks, PARAGRAPHS.contains(name) ? (tight ? 1 : 2) : BLOCKS.contains(name) ? 1 : 0);
  }

  private void link(String target, String shown) {
    if (LINK.matcher(target).matches() && !bare(shown).endsWith(bare(target))) {
      write(" <" + target + ">");
    }
  }

  private static String bare(String url) {
    return url.replaceFirst("(?i)^(https?://|mailto:|tel:)", "").replaceFirst("/$", "");
  }

  private void write(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (preformatted > 0 && c == '\n') {
        breaks++;
      } else if (c == '\u00a0'
          && breaks > 0
          && text.substring(i, Math.min(i + 40, text.length())).replace('\u00a0', ' ').isBlank()) {
        // A block of nothing but a no-break space is an empty line.
        breaks = 2;
      } else if (preformatted == 0 && (c == ' ' || c == '\n' || c == '\r' || c == '\t')) {
        gap = gap.isEmpty() ? " " : gap;
      } else if (c != '\r' && c != '\u200b' && c != '\u00ad' && c != '\u034f') {
        startWord();
        out.append(c == '\u00a0' ? ' ' : c);
      }
    }
  }

  private void startWord() {
    tree.needs(out.length());
    if (breaks > 0 || out.isEmpty()) {
      if (!out.isEmpty()) {
        out.append(breaks > 1 ? "\n" + margin(sharedMargins).stripTrailing() + "\n" : "\n");
      }
      String margin = margin(margins.size());
      boolean bulleted = !bullet.isEmpty() && margin.endsWith(" ".repeat(bullet.length()));
      out.append(
          bulleted ? margin.substring(0, margin.length() - bullet.length()) + bullet : margin);
      sharedMargins = margins.size();
      bullet = "";
    } else {
      out.append(gap);
    }
    breaks = 0;
    gap = "";
  }

  private String margin(int levels) {
    return String.join("", margins.subList(0, Math.min(levels, DEEPEST_MARGIN)));
  }
}
