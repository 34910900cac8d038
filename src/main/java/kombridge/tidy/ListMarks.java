package kombridge.tidy;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.config.Conference;
import kombridge.mime.Headers;
import kombridge.mime.Plain;

/** What a mail's own list has added to it: a tag in the subject, and a footer. */
final class ListMarks {
  private static final Pattern TAG = Pattern.compile("\\[([^\\[\\]]{1,60})] *");
  private static final Pattern AUTHORS_TAG =
      Pattern.compile(
          "(?i).*\\b(patch|rfc|ann|announce\\w*|bug|ot|solved|job|help|urgent|vote|fwd?)\\b.*|.*[\\s:].*");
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
  private static final int LONGEST_FOOTER = 14;

  /** The list's names: the part of its address before the at sign, and the like. */
  private final Set<String> names = new HashSet<>();

  /** Those, and every other word in its address and its description. */
  private final Set<String> words = new HashSet<>();

  private final boolean pipermail;
  private final Set<String> unrecorded = new TreeSet<>();

  /** The letters of the gateway's own footers, which subscribers quote. */
  private final List<Pattern> ownFooters = new ArrayList<>();

  ListMarks(Headers headers, List<Conference> conferences) {
    List<String> known = new ArrayList<>();
    for (Conference conference : conferences) {
      known.add(conference.list().orElse(conference.address() + "@"));
      known.add(conference.hosting().subjectPrefix().replaceAll("[\\[\\]]", "") + "@");
      if (!conference.footer().isBlank()) {
        ownFooters.add(
            Pattern.compile(
                Stream.of(conference.footer().split("%[cs]", -1))
                    .map(Letters::of)
                    .map(Pattern::quote)
                    .collect(joining(".{0,80}"))));
      }
    }
    Stream.of("List-Post", "X-BeenThere", "X-Mailing-List", "Mailing-List")
        .forEach(
            name ->
                Pattern.compile("[\\w.+-]{1,64}@[\\w.-]+")
                    .matcher(headers.text(name))
                    .results()
                    .limit(1)
                    .forEach(found -> known.add(found.group())));
    String id = headers.text("List-Id");
    known.add(id.replaceFirst("^.*<", "").replaceFirst("\\.", "@"));
    // Pipermail keeps none of these headers, and writes From in a way of its own.
    Matcher tag = TAG.matcher(headers.text("Subject"));
    pipermail = id.isEmpty() && headers.text("From").matches("\\S+ at \\S+ \\(.*");
    if (pipermail && tag.find() && !AUTHORS_TAG.matcher(tag.group(1)).matches()) {
      known.add(tag.group(1) + "@");
    }
    for (String address : known) {
      names.add(address.split("@", 2)[0].toLowerCase(Locale.ROOT));
      words.addAll(wordsOf(address.replaceFirst("(@.*)\\.\\w+>?$", "$1")));
    }
    words.addAll(wordsOf(id.contains("<") ? id.substring(0, id.indexOf('<')) : ""));
    names.remove("");
  }

  private static List<String> wordsOf(String text) {
    return Stream.of(text.toLowerCase(Locale.ROOT).split("[^\\p{L}]+", -1))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  /** The subject without the tag, wherever among its "Re:" marks that stands. */
  String untagged(String subject) {
    String rest =
        TAG.matcher(subject)
            .replaceAll(tag -> isOurs(tag.group(1)) ? "" : Matcher.quoteReplacement(tag.group()))
            .strip();
    return rest.isEmpty() || rest.equals(subject)
        ? subject
        : rest.replaceFirst("(?i)^(re: *)(re: *)+", "$1");
  }

  /** A word from a list's description alone, such as [linux] or [kernel], is the author's. */
  private boolean isOurs(String tag) {
    List<String> own = wordsOf(tag);
    String joined = String.join("", own);
    return !own.isEmpty()
        && names.stream()
            .map(ListMarks::wordsOf)
            .anyMatch(
                name ->
                    String.join("", name).equals(joined)
                        || (words.containsAll(own)
                            && !name.isEmpty()
                            && own.contains(name.get(0))));
  }

  /** The lines without the list's footer, which is also left out where it is quoted. */
  List<Line> withoutFooters(List<Line> lines) {
    List<Line> rest = new ArrayList<>();
    int at = 0;
    while (at < lines.size()) {
      int end = footerEnd(lines, at);
      if (end == at) {
        rest.add(lines.get(at));
      } else if (pipermail) {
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
    boolean ruled =
        RULE.matcher(first.words()).matches() && (!first.exact() || first.words().length() > 3);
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
        && !RULE.matcher(lines.get(end).words()).matches()
        && (lines.get(end).depth() > 0) == (first.depth() > 0)) {
      end++;
    }
    for (int last = from + 1; last <= end && ruled && first.depth() > 0; last++) {
      String letters = Letters.of(joined(lines.subList(from, last)));
      if (ownFooters.stream().anyMatch(footer -> footer.matcher(letters).matches())) {
        return last;
      }
    }
    // What follows Google's sentences in the same paragraph is someone's own.
    for (int last = end; last > from; last--) {
      String text = joined(lines.subList(from, last));
      if (GOOGLE.matcher(text).matches()) {
        return namesList(text) ? last : start;
      }
    }
    while (end > from
        && !lines.get(end - 1).words().matches("(?i).*(://|@| at \\S+\\.|unsubscribe).*")) {
      end--;
    }
    String text = joined(lines.subList(from, end));
    // Pipermail has no original to go by, so there a footer that has been rewritten is left alone.
    boolean footer =
        ruled
            && !(pipermail && text.contains("<mailto:"))
            && end > from
            && end - from <= 8
            && namesList(text)
            && (OPENING.matcher(lines.get(from).words()).matches()
                || (first.words().startsWith("___")
                    && end - from <= 4
                    && LIST_LINK.matcher(text).find()));
    return footer ? end : start;
  }

  private static String joined(List<Line> lines) {
    return Plain.shorten(
        lines.stream()
            .map(Line::words)
            .collect(joining(" "))
            .replace("**", "")
            .replaceAll("\\s+", " "),
        3000);
  }

  private boolean namesList(String footer) {
    String text = footer.toLowerCase(Locale.ROOT);
    return names.stream()
        .anyMatch(
            name ->
                Pattern.compile("(?<![\\w.-])" + Pattern.quote(name) + "(?!\\w)")
                    .matcher(text)
                    .find());
  }
}
