package kombridge.tidy;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * A line as it compares with its quotations. Every character counts, but for what mail programs
 * change when they quote:
 *
 * <ul>
 *   <li>white space and line breaks
 *   <li>the quote marks that start a line, which {@link Line} has taken off
 *   <li>curly quotes, long dashes and ellipses, for their plain forms
 *   <li>links in angle brackets, which are compared apart
 * </ul>
 *
 * @param links the targets of its links in angle brackets, without their schemes
 */
record Letters(String text, List<String> links) {
  private static final Pattern ADDED =
      Pattern.compile(
          "<(?:(?:https?|ftp)://([!-;=?-~]++)|mailto:([!-;=?-~]++(?: \\w\\w [\\w.-]++)?))(?:>|$)");

  static Letters of(String words) {
    List<String> links = new ArrayList<>();
    String rest =
        words.indexOf('<') < 0 ? words : ADDED.matcher(words).replaceAll(link -> note(link, links));
    return new Letters(plain(rest), links);
  }

  private static String note(MatchResult link, List<String> links) {
    String target = link.group(1) != null ? link.group(1) : link.group(2);
    links.add(plain(target.endsWith("/") ? target.substring(0, target.length() - 1) : target));
    return "";
  }

  private static String plain(String words) {
    StringBuilder kept = new StringBuilder(words.length());
    for (int i = 0; i < words.length(); i++) {
      char c = words.charAt(i);
      switch (c) {
        case ' ', '\t', '\r', '\f', '\u00a0', '\u00ad', '\u200b', '\u200c', '\u3000' -> {}
        case '‘', '’' -> kept.append('\'');
        case '“', '”' -> kept.append('"');
        case '–', '—' -> kept.append('-');
        case '…' -> kept.append("...");
        default -> kept.append(c);
      }
    }
    return kept.toString();
  }
}
