package kombridge.tidy;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import kombridge.mime.Headers;
import kombridge.mime.MailDate;

/**
 * What a mail program repeats of a mail when it introduces a quotation.
 *
 * @param author the author's address, or their name if they have none
 * @param name the author as a conference's footer names them
 * @param authorWords the words of the author's name, and their address
 * @param peopleWords the same for the author and all recipients
 */
record Heading(
    String author,
    String name,
    Set<String> authorWords,
    Set<String> peopleWords,
    Optional<LocalDateTime> time,
    String subject) {
  /** A program may give the time at which it got the mail. */
  private static final int MOST_MINUTES_LATE = 5;

  static Heading of(Headers headers) {
    String from = headers.text("From");
    Set<String> authorWords = wordsOf(from);
    Set<String> peopleWords = new HashSet<>();
    Stream.of("To", "Cc", "Reply-To", "Sender")
        .map(headers::text)
        .filter(people -> !people.isEmpty())
        .forEach(people -> peopleWords.addAll(wordsOf(people)));
    // Where a list has rewritten From, this is the author that it stands for.
    String author = headers.mailboxes("From").stream().findFirst().map(Object::toString).orElse("");
    authorWords.addAll(author.equals(from) ? Set.of() : wordsOf(author));
    peopleWords.addAll(authorWords);
    return new Heading(
        headers.fromAddress().isEmpty() ? author : headers.fromAddress(),
        headers.authorName(),
        authorWords,
        peopleWords,
        headers.date().map(MailDate::time),
        headers.text("Subject"));
  }

  /** A program shows a name in place of an address, or the address's local part for a name. */
  private static Set<String> wordsOf(String people) {
    Set<String> words = new HashSet<>();
    for (Words.Word word : Words.of(people).all()) {
      words.add(word.text());
      words.add(Words.inAscii(word.text()));
      if (word.kind() == Words.Kind.ADDRESS) {
        Words.of(word.text().split("@", 2)[0]).all().forEach(part -> words.add(part.text()));
      }
    }
    return words;
  }

  /** Whether the words say when the mail was sent, in any time zone, and say nothing else. */
  boolean wasSent(List<Words.Word> words) {
    return time.stream()
        .flatMap(sent -> Stream.of(0, -1, 1).map(sent::plusDays))
        .anyMatch(sent -> describe(words, sent));
  }

  private static boolean describe(List<Words.Word> words, LocalDateTime sent) {
    LocalDate day = sent.toLocalDate();
    List<Integer> unused =
        new ArrayList<>(List.of(day.getYear() % 100, day.getMonthValue(), day.getDayOfMonth()));
    Set<Words.Kind> seen = new HashSet<>();
    for (Words.Word word : words) {
      String text = word.text();
      boolean fits =
          switch (word.kind()) {
            case WORD -> Vocabulary.names(text, day);
            case NUMBER ->
                text.equals(Integer.toString(day.getYear()))
                    ? unused.remove(Integer.valueOf(day.getYear() % 100))
                    : text.length() <= 2 && unused.remove(Integer.valueOf(text));
            case CLOCK -> seen.add(word.kind()) && isAboutMinute(text, sent.getMinute());
            case ZONE -> seen.add(word.kind());
            case LINK, ADDRESS -> false;
          };
      if (!fits) {
        return false;
      }
    }
    return true;
  }

  /** Time zones lie whole or half hours apart. */
  private static boolean isAboutMinute(String clock, int minute) {
    int given = Integer.parseInt(clock.split("\\D", -1)[1]);
    return Math.floorMod(given - minute + 1, 30) <= MOST_MINUTES_LATE + 1;
  }

  int size() {
    return 40 * peopleWords.size() + subject.length() + 200;
  }
}
