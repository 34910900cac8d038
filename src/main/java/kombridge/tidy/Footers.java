package kombridge.tidy;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.config.Conference;
import kombridge.mime.Plain;
import org.jspecify.annotations.Nullable;

/** Finds the footers of a mail's own list. */
final class Footers {
  private static final Pattern RULE = Pattern.compile("[-_=~*+]{20,}|-{1,3}");

  /** How a footer starts, below a rule that could also be the one above a signature. */
  private static final Pattern OPENING =
      Pattern.compile(
          "(?iu)(\\S+ ){1,4}mailing list\\b.*|(to |för att"
              + " )?(unsubscribe|leave|avsluta|avregistrera)\\b.*|groups\\.io links.*|you (have"
              + " )?received? .*(subscribed|sent to this group).*");

  private static final Pattern LIST_LINK =
      Pattern.compile(
          "(?i)/listinfo/|/mailman3?/|[-+](leave|unsubscribe|request)(@| at )|majordomo(@| at"
              + " )|/unsub|/wws/|/sympa/|/list/");

  /** Google's footer is known by its sentences, since it may have no rule above it. */
  private static final Pattern GOOGLE =
      Pattern.compile(
          """
          (?:(?:You received this message because you are subscribed to[^"@]{0,60}"[^"]{1,90}" group\\.\
          |Please avoid top-posting[^@]{0,120}?\\.\
          |To (?:unsubscribe from|post to) this (?:group|topic)[^@/]{0,100}?(?:email to|visit) ?\\S+(?: at \\S+)?\
          |(?:To view this discussion(?: on the web)?,? visit|For more options, visit(?: this group at)?|Visit this group at) ?\\S+\
          )(?: ?<\\S+>)*+ ?\\.? ?)++\
          """);

  private static final Pattern ARCHIVED_ADDRESS =
      Pattern.compile("[\\w.+-]{1,64}+ at [\\w-]++(\\.[\\w-]++)++");
  private static final Pattern CONTACT = Pattern.compile("(?i)://|@| at \\S+\\.|unsubscribe");
  private static final Pattern SPACES = Pattern.compile("\\s+");
  private static final int LONGEST_FOOTER = 14;

  private final ListNames list;
  private final List<Conference> conferences;
  private final Set<String> unrecorded = new TreeSet<>();

  /** The letters of the gateway's own footers, which subscribers quote. Few mails need them. */
  private @Nullable List<Pattern> own;

  Footers(ListNames list, List<Conference> conferences) {
    this.list = list;
    this.conferences = conferences;
  }

  /** The lines without the list's footer, which is also left out where it is quoted. */
  List<Line> leaveOut(List<Line> lines) {
    List<Line> rest = new ArrayList<>();
    int at = 0;
    while (at < lines.size()) {
      int end = footerEnd(lines, at);
      if (end == at) {
        rest.add(lines.get(at));
      } else if (list.isPipermail()) {
        // Gmail runs a quoted footer's lines together.
        String footer =
            joined(lines.subList(at, end)).replace("mailing list", " ").replace("http", " ");
        ARCHIVED_ADDRESS
            .matcher(footer)
            .results()
            .limit(1)
            .forEach(address -> unrecorded.add(address.group()));
      }
      at = Math.max(end, at + 1);
    }
    return rest;
  }

  /**
   * The addresses in the footers that were left out of a mail from pipermail. Other mail names its
   * list in its headers, but pipermail keeps none of those.
   */
  Set<String> unrecordedLists() {
    return unrecorded;
  }

  /** The line after the footer that starts here; the same line if none does. */
  private int footerEnd(List<Line> lines, int start) {
    Line first = lines.get(start);
    boolean ruled = isRule(first) && (!first.exact() || first.words().length() > 3);
    if (!ruled
        && !first.words().startsWith("You received this")
        && !first.words().startsWith("To unsubscribe from this group")) {
      return start;
    }
    int from = ruled ? start + 1 : start;
    while (from < lines.size() && from < start + 3 && lines.get(from).isBlank()) {
      from++;
    }
    int end = from;
    while (end < lines.size()
        && end - from < LONGEST_FOOTER
        && !lines.get(end).isBlank()
        && !lines.get(end).exact()
        && !isRule(lines.get(end))
        && (lines.get(end).depth() > 0) == (first.depth() > 0)) {
      end++;
    }
    for (int last = from + 1; last <= end && ruled && first.depth() > 0; last++) {
      if (isOwn(lines.subList(from, last))) {
        return last;
      }
    }
    // What follows Google's sentences in the same paragraph is someone's own.
    boolean likeGoogle = GOOGLE.matcher(joined(lines.subList(from, end))).lookingAt();
    for (int last = end; likeGoogle && last > from; last--) {
      String text = joined(lines.subList(from, last));
      if (GOOGLE.matcher(text).matches()) {
        return list.isNamedIn(text) ? last : start;
      }
    }
    while (end > from && !CONTACT.matcher(lines.get(end - 1).words()).find()) {
      end--;
    }
    if (!ruled || end == from || end - from > 8) {
      return start;
    }
    String text = joined(lines.subList(from, end));
    // Pipermail has no original to go by, so there a footer that has been rewritten is left alone.
    boolean footer =
        !(list.isPipermail() && text.contains("<mailto:"))
            && list.isNamedIn(text)
            && (OPENING.matcher(lines.get(from).words()).matches()
                || (first.words().startsWith("___")
                    && end - from <= 4
                    && LIST_LINK.matcher(text).find()));
    return footer ? end : start;
  }

  private static boolean isRule(Line line) {
    return Line.startsWithOneOf(line.words(), "-_=~*+") && RULE.matcher(line.words()).matches();
  }

  private static String joined(List<Line> lines) {
    String text = lines.stream().map(Line::words).collect(joining(" ")).replace("**", "");
    return Plain.shorten(SPACES.matcher(text).replaceAll(" "), 3000);
  }

  private boolean isOwn(List<Line> lines) {
    if (own == null) {
      own =
          conferences.stream()
              .map(Conference::footer)
              .filter(footer -> !footer.isBlank())
              .map(Footers::lettersOf)
              .toList();
    }
    if (own.isEmpty()) {
      return false;
    }
    String letters = Letters.of(joined(lines));
    return own.stream().anyMatch(footer -> footer.matcher(letters).matches());
  }

  private static Pattern lettersOf(String template) {
    return Pattern.compile(
        Stream.of(template.split("%[cs]", -1))
            .map(Letters::of)
            .map(Pattern::quote)
            .collect(joining(".{0,80}")));
  }
}
