package kombridge.tidy;

import static java.util.stream.Collectors.toSet;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import kombridge.mime.Budget;

/**
 * Takes out the footers of a mail's own list. A line of one goes if each of its words is the list's
 * name, one of its addresses or pages, or in the vocabulary of footers.
 */
final class Footers {
  private static final Pattern RULE = Pattern.compile("([-_=*+])\\1{19,}|[-~]{20,}|-{1,3}");

  /** Google's footer may have no rule above it. */
  private static final List<String> UNRULED =
      List.of("You received this message because", "To unsubscribe from this group and");

  private static final int MOST_LINES = 14;

  /** Fewer words than this, of which none is the list's, may be anybody's. */
  private static final int LEAST_WORDS = 4;

  private final ListNames list;
  private final Budget budget;
  private final Set<Letters> own;
  private final Set<String> unrecorded = new TreeSet<>();

  /** The own footers are the conferences', as they were sent. Subscribers quote them. */
  Footers(ListNames list, Stream<String> own, Budget budget) {
    this.budget = budget;
    this.list = list;
    this.own = own.map(footer -> Letters.of(footer.replace("\n", " "))).collect(toSet());
  }

  /** The lines without the list's footer, which is also left out where it is quoted. */
  List<Line> leaveOut(List<Line> lines) {
    BitSet gone = new BitSet();
    for (int at = 0; at < lines.size(); at = gone.nextClearBit(at + 1)) {
      Line line = lines.get(at);
      if (isRule(line)) {
        int first = at + 1;
        while (first < Math.min(lines.size(), at + 3) && lines.get(first).isBlank()) {
          first++;
        }
        gone.set(at, mark(lines, first, line, gone));
      } else if (UNRULED.stream().anyMatch(line.words()::startsWith)) {
        mark(lines, at, line, gone);
      }
    }
    return IntStream.range(0, lines.size())
        .filter(at -> !gone.get(at))
        .mapToObj(lines::get)
        .toList();
  }

  /**
   * The addresses in the footers that were left out of a mail from pipermail. Other mail names its
   * list in its headers, but pipermail keeps none of those.
   */
  Set<String> unrecordedLists() {
    return unrecorded;
  }

  /** Marks the list's lines in the paragraph that starts here. False if it is no footer. */
  private boolean mark(List<Line> lines, int first, Line top, BitSet gone) {
    int end = first;
    while (end < Math.min(lines.size(), first + MOST_LINES)
        && !lines.get(end).isBlank()
        && !lines.get(end).exact()
        && !isRule(lines.get(end))) {
      end++;
    }
    for (int last = first + 1; last <= end && top.depth() > 0 && !own.isEmpty(); last++) {
      Letters quoted = Letters.of(Line.joined(lines.subList(first, last)));
      budget.work((long) own.size() + quoted.text().length());
      if (own.stream().anyMatch(footer -> isQuotationOf(footer, quoted))) {
        gone.set(first, last);
        return true;
      }
    }
    BitSet found = new BitSet();
    Set<String> contacts = new TreeSet<>();
    for (int at = first; at < end && (at == first || found.get(first)); at++) {
      Line line = lines.get(at);
      Words words = Words.of(line.words(), budget);
      boolean wrapped = at > first && found.get(at - 1) && isWrapped(lines.get(at - 1), line);
      // A signature can start with the list's address, but a footer says what that is for.
      if ((line.depth() > 0) == (top.depth() > 0)
          && isAccounted(words)
          && (at > first || words.has(Vocabulary.FOOTER))
          && (wrapped || words.all().size() >= LEAST_WORDS || isOfTheList(words))) {
        found.set(at);
        words.all().stream()
            .filter(word -> word.kind() == Words.Kind.ADDRESS || word.kind() == Words.Kind.LINK)
            .forEach(word -> contacts.add(word.text()));
      }
    }
    if (contacts.isEmpty()) {
      return false;
    }
    gone.or(found);
    contacts.stream()
        .filter(contact -> list.isPipermail() && !contact.contains("/"))
        .limit(1)
        .forEach(address -> unrecorded.add(address.replace("@", " at ")));
    return true;
  }

  /** Whether the line's sentence goes on in the next. An address or a link ends one. */
  private boolean isWrapped(Line line, Line next) {
    List<Words.Word> words = Words.of(line.words(), budget).all();
    return line.runsOnInto(next)
        && !line.words().endsWith(".")
        && words.get(words.size() - 1).kind() == Words.Kind.WORD;
  }

  private boolean isAccounted(Words words) {
    return words.plain()
        && words.all().stream()
            .allMatch(word -> Vocabulary.FOOTER.has(word.text()) || list.owns(word));
  }

  /** Whether it has an address or a page of the list's, or its name and more. */
  private boolean isOfTheList(Words words) {
    return words.has(Words.Kind.ADDRESS)
        || words.has(Words.Kind.LINK)
        || (words.all().size() > 2 && words.all().stream().anyMatch(list::owns));
  }

  private static boolean isRule(Line line) {
    return !line.exact()
        && !line.isBlank()
        && "-_=~*+".indexOf(line.words().charAt(0)) >= 0
        && RULE.matcher(line.words()).matches();
  }

  /** A mail program may repeat one of the footer's own links or addresses in angle brackets. */
  private static boolean isQuotationOf(Letters footer, Letters quoted) {
    return footer.text().equals(quoted.text())
        && quoted.links().stream()
            .allMatch(link -> footer.text().contains(link) || footer.links().contains(link));
  }
}
