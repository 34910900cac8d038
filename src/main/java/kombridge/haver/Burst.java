package kombridge.haver;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import kombridge.exporter.KomText;
import kombridge.mime.Plain;
import kombridge.wording.Sentence;
import kombridge.wording.Wording;

/** What has gathered for one room. It leaves when no more comes, as one line if it is much. */
final class Burst {
  private static final int MOST_LINES = 3;
  private static final Duration QUIET = Duration.ofSeconds(1);
  private static final Duration LONGEST = Duration.ofSeconds(30);
  private static final int LONGEST_NAME = 100;
  private static final int LONGEST_SUBJECT = 300;

  /** A line for the room, and how many texts it tells of. */
  record Line(String words, int texts) {}

  private final long began = System.nanoTime();
  private final List<KomText> first = new ArrayList<>();
  private long grew = began;
  private int count;

  void add(KomText text) {
    if (count++ < MOST_LINES) {
      first.add(text);
    }
    grew = System.nanoTime();
  }

  boolean isOver() {
    long now = System.nanoTime();
    return now - grew > QUIET.toNanos() || now - began > LONGEST.toNanos();
  }

  /** Cleaned as they are, the words hold nothing that the protocol would have to escape. */
  List<Line> lines(Wording wording) {
    if (count > MOST_LINES) {
      return List.of(
          new Line(wording.say(Sentence.NEW_TEXTS, count, first.get(0).number()), count));
    }
    return first.stream()
        .map(
            text ->
                wording.say(
                    Sentence.NEW_TEXT,
                    text.number(),
                    clean(text.authorName(), LONGEST_NAME),
                    clean(text.subject(), LONGEST_SUBJECT)))
        .map(words -> new Line(words, 1))
        .toList();
  }

  private static String clean(String text, int longest) {
    return Plain.shorten(Plain.line(text).replaceAll("\\p{Cc}", " "), longest);
  }
}
