package kombridge.mime;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.nodes.Element;

/** The marks before the items of one HTML list. */
final class ListNumbers {
  private static final Pattern STYLE =
      Pattern.compile("(?i)list-style(?:-type)?\\s*:\\s*(lower|upper)-(alpha|latin|roman)");
  private static final int[] VALUES = {1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1};
  private static final List<String> NUMERALS =
      List.of("m", "cm", "d", "cd", "c", "xc", "l", "xl", "x", "ix", "v", "iv", "i");

  private final Element list;
  private final String listType;
  private final int step;
  private int next;

  ListNumbers(Element list) {
    this.list = list;
    listType = type(list).orElse("1");
    step = list.hasAttr("reversed") ? -1 : 1;
    next = number(list.attr("start"), step < 0 ? list.childrenSize() : 1);
  }

  /** The mark for the next item, with a space after it. */
  String mark(Element item) {
    if (!list.nameIs("ol")) {
      return "* ";
    }
    int number = number(item.attr("value"), next);
    next = number + step;
    String type = type(item).orElse(listType);
    String lower =
        number < 1 || number > 3999
            ? ""
            : type.equalsIgnoreCase("a")
                ? letters(number)
                : type.equalsIgnoreCase("i") ? roman(number) : "";
    return (lower.isEmpty()
            ? Integer.toString(number)
            : Character.isUpperCase(type.charAt(0)) ? lower.toUpperCase(Locale.ROOT) : lower)
        + ". ";
  }

  private static Optional<String> type(Element element) {
    Matcher style = STYLE.matcher(element.attr("style"));
    if (!style.find()) {
      return Optional.of(element.attr("type")).filter(type -> !type.isEmpty());
    }
    String type = style.group(2).equalsIgnoreCase("roman") ? "i" : "a";
    return Optional.of(
        style.group(1).equalsIgnoreCase("upper") ? type.toUpperCase(Locale.ROOT) : type);
  }

  private static int number(String text, int otherwise) {
    return text.matches("-?\\d{1,6}") ? Integer.parseInt(text) : otherwise;
  }

  private static String letters(int number) {
    return number == 0 ? "" : letters((number - 1) / 26) + (char) ('a' + (number - 1) % 26);
  }

  private static String roman(int number) {
    StringBuilder numeral = new StringBuilder();
    int left = number;
    for (int i = 0; i < VALUES.length; i++) {
      numeral.append(NUMERALS.get(i).repeat(left / VALUES[i]));
      left %= VALUES[i];
    }
    return numeral.toString();
  }
}
