package kombridge.mime;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.jsoup.nodes.Attribute;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.parser.Parser;
import org.jsoup.parser.StreamParser;

/**
 * Parses HTML within a mail's budget. The source says too little about the cost: as the standard
 * asks, an unclosed {@code <font>} is opened again in each later paragraph, attributes and all.
 */
final class HtmlTree {
  private static final int BYTES_FOR_A_CHARACTER = 4;
  private static final int BYTES_FOR_A_TAG = 160;

  // These are low enough that only a tree which has outgrown its source costs more than that does.
  private static final int BYTES_FOR_AN_ELEMENT = 80;
  private static final int BYTES_FOR_AN_ATTRIBUTE = 6;

  private static final int STEPS_FOR_A_CHARACTER = 20;
  private static final int STEPS_FOR_AN_ELEMENT = 1000;

  private final Budget budget;
  private long paid;

  HtmlTree(Budget budget) {
    this.budget = budget;
  }

  /** Also pays for one walk through the tree, in which each element looks at all that it holds. */
  Document parse(String html) {
    long tags = html.chars().filter(c -> c == '<').count();
    needs(Math.max((long) BYTES_FOR_A_CHARACTER * html.length(), BYTES_FOR_A_TAG * tags));
    budget.work((long) STEPS_FOR_A_CHARACTER * html.length());
    try (StreamParser parser = new StreamParser(Parser.htmlParser()).parse(html, "")) {
      long bytes = 0;
      for (Element element : (Iterable<Element>) parser::iterator) {
        bytes += BYTES_FOR_AN_ELEMENT + (long) BYTES_FOR_AN_ATTRIBUTE * element.attributesSize();
        needs(bytes);
        budget.work(STEPS_FOR_AN_ELEMENT);
      }
      Document document = parser.complete();
      document.traverse((node, depth) -> budget.work(steps(node, depth)));
      return document;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Pays for this much memory in all, if less has been paid for. */
  void needs(long bytes) {
    if (bytes > paid) {
      budget.holdText(bytes - paid);
      paid = bytes;
    }
  }

  private static long steps(Node node, int depth) {
    if (node instanceof TextNode text) {
      return (text.getWholeText().length() + 10L) * depth;
    }
    long steps = 10L * depth;
    if (node instanceof Element element && element.attributesSize() > 0) {
      for (Attribute attribute : element.attributes()) {
        steps += STEPS_FOR_A_CHARACTER * (attribute.getValue().length() + 1L);
      }
    }
    return steps;
  }
}
