package kombridge.tidy;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import kombridge.wording.Table;

/**
 * The words that programs write into mail, by their role. They are in {@code
 * vocabulary.properties}, which explains the roles. All words are in lower case.
 */
enum Vocabulary {
  WROTE,
  GLUE,
  FROM,
  DATE,
  TO,
  CC,
  REPLY,
  SUBJECT,
  RULE,
  FOOTER,
  SCRUBBED;

  private static final List<Vocabulary> FIELDS = List.of(FROM, DATE, TO, CC, REPLY, SUBJECT);
  private static final Map<String, Set<Vocabulary>> ROLES = new HashMap<>();
  private static final Set<String> LANGUAGES = new HashSet<>();

  static {
    for (Map.Entry<String, String> row : Table.read(Vocabulary.class, "vocabulary").entrySet()) {
      String[] halves = row.getKey().split("\\.", 2);
      Vocabulary role = valueOf(halves[1].toUpperCase(Locale.ROOT));
      LANGUAGES.add(halves[0]);
      for (String entry : row.getValue().split(" +", -1)) {
        boolean byCharacter = !FIELDS.contains(role) && Words.isUnspaced(entry.charAt(0));
        (byCharacter ? entry.chars().mapToObj(Character::toString) : Stream.of(entry))
            .forEach(word -> add(ROLES, word, role));
      }
    }
  }

  boolean has(String word) {
    return ROLES.getOrDefault(word, Set.of()).contains(this);
  }

  /** The kind of field that has this name. */
  static Optional<Vocabulary> field(String name) {
    String word = name.strip().toLowerCase(Locale.ROOT).replace(' ', '-');
    return FIELDS.stream().filter(role -> role.has(word)).findFirst();
  }

  /** Whether the word names the day's month or its day of the week. */
  static boolean names(String word, LocalDate day) {
    Set<Enum<?>> named = Calendar.NAMES.getOrDefault(word, Set.of());
    return named.contains(day.getMonth()) || named.contains(day.getDayOfWeek());
  }

  private static <T> void add(Map<String, Set<T>> table, String word, T meaning) {
    table.computeIfAbsent(word, absent -> new HashSet<>()).add(meaning);
    table.computeIfAbsent(Words.inAscii(word), absent -> new HashSet<>()).add(meaning);
  }

  /** Loading the JDK's locales is slow, so it waits until a mail has an introduction. */
  private static final class Calendar {
    static final Map<String, Set<Enum<?>>> NAMES = new HashMap<>();

    static {
      for (String language : LANGUAGES) {
        Locale locale = Locale.forLanguageTag(language);
        for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
          Stream.of(Month.values()).forEach(one -> learn(one.getDisplayName(style, locale), one));
          Stream.of(DayOfWeek.values())
              .forEach(one -> learn(one.getDisplayName(style, locale), one));
        }
      }
    }

    private Calendar() {}

    /** Programs shorten these names in their own ways, most often to two or three letters. */
    private static void learn(String name, Enum<?> meaning) {
      for (Words.Word word : Words.of(name).all()) {
        for (int length : List.of(2, 3, word.text().length())) {
          add(NAMES, word.text().substring(0, Math.min(length, word.text().length())), meaning);
        }
      }
    }
  }
}
