package kombridge.tidy;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import kombridge.mime.Budget;

/** Accounts for the words of an introduction, by the headings of a mail's ancestors. */
final class KnownWords {
  /** "Re:" in any language, and "Fwd:". */
  private static final Pattern MARKS = Pattern.compile("^(?i)((re|sv|vs|aw|wg|r|fwd?) ?: ?)++");

  private static final int STEPS_FOR_A_LOOK_UP = 20;

  private final List<Heading> ancestors;
  private final Heading own;
  private final ListNames list;
  private final Budget budget;

  /** An archive may lack an ancestor's recipients, so the list and the reply's people count too. */
  KnownWords(List<Ancestor> ancestors, Heading own, ListNames list, Budget budget) {
    this.budget = budget;
    this.ancestors = ancestors.stream().map(ancestor -> ancestor.heading).toList();
    this.own = own;
    this.list = list;
  }

  Words wordsOf(String line) {
    return Words.of(line, budget);
  }

  boolean namesAnAuthor(Words words) {
    return words.all().stream()
        .filter(word -> word.kind() != Words.Kind.NUMBER && !Vocabulary.GLUE.has(word.text()))
        .anyMatch(word -> any(heading -> isAmong(word, heading.authorWords())));
  }

  /** Whether they are nothing but authors and recipients. */
  boolean arePeople(Words words) {
    return words.plain() && rest(words).isEmpty();
  }

  /** Whether they are nothing but people, verbs such as "wrote", and one ancestor's date. */
  boolean arePeopleAndDate(Words words) {
    List<Words.Word> rest =
        rest(words).stream().filter(word -> !Vocabulary.WROTE.has(word.text())).toList();
    return words.plain() && (rest.isEmpty() || any(heading -> heading.wasSent(rest)));
  }

  boolean isSubject(String text) {
    Letters topic = topicOf(text);
    return any(heading -> topicOf(heading.subject()).equals(topic));
  }

  private Letters topicOf(String subject) {
    budget.work(STEPS_FOR_A_LOOK_UP * (subject.length() + 10L));
    return Letters.of(MARKS.matcher(list.untagged(subject)).replaceFirst(""));
  }

  private List<Words.Word> rest(Words words) {
    return words.all().stream()
        .filter(word -> !Vocabulary.GLUE.has(word.text()) && !isPerson(word))
        .toList();
  }

  private boolean isPerson(Words.Word word) {
    return own.peopleWords().contains(word.text())
        || any(heading -> isAmong(word, heading.peopleWords()))
        || list.owns(word);
  }

  /** Google Groups shortens an address, as in {@code joe.p...@example.com}. */
  private boolean isAmong(Words.Word word, Set<String> known) {
    int dots = word.text().indexOf("...@");
    budget.work(STEPS_FOR_A_LOOK_UP * (dots < 0 ? 1L : known.size()));
    return dots < 0
        ? known.contains(word.text())
        : known.stream()
            .anyMatch(
                whole ->
                    whole.startsWith(word.text().substring(0, dots))
                        && whole.endsWith(word.text().substring(dots + 3)));
  }

  private boolean any(Predicate<Heading> test) {
    return ancestors.stream().anyMatch(test);
  }
}
