package kombridge.tidy;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FoldingPropertiesTest {
  /** Each mail answers the one before, and quotes it in some mail program's way, with edits. */
  @Property(tries = 300, seed = "12")
  void foldingNeverLosesAWord(@ForAll long seed) {
    Random random = new Random(seed);
    List<Ancestor> ancestors = new ArrayList<>();
    StringBuilder readable = new StringBuilder();
    String mail = "";
    for (int number = 1; number <= 6; number++) {
      mail =
          prose(random, "own" + number)
              + "\n\n"
              + (mail.isEmpty() ? "" : quote(random, mail, number));
      String tidy = Replies.tidy(mail, ancestors).body();
      readable.append(' ').append(tidy);
      assertThat(words(readable.toString())).containsAll(words(mail));
      assertThat(words(tidy))
          .containsAll(
              words(mail).stream()
                  .filter(word -> word.startsWith("own" + (ancestors.size() + 1)))
                  .toList());
      ancestors.add(0, Replies.ancestor(number, tidy));
    }
  }

  @Property(tries = 100, seed = "12")
  void aFaithfulQuotationIsOneLineAtAnyWidth(@ForAll long seed) {
    Random random = new Random(seed);
    String parent = prose(random, "own1");
    String reply =
        "Yes.\n\nOn 3 Mar 2026, Joe Public wrote:\n"
            + Replies.quoted(wrap(parent, 30 + random.nextInt(60)));
    assertThat(Replies.tidy(reply, List.of(Replies.ancestor(1, parent))).body())
        .isEqualTo("Yes.\n[Quote of text 1]");
  }

  /** The words that people wrote, and not their programs. */
  private static Set<String> words(String text) {
    return Pattern.compile("own\\w+")
        .matcher(text)
        .results()
        .map(MatchResult::group)
        .collect(toSet());
  }

  private static String prose(Random random, String prefix) {
    return IntStream.range(0, 1 + random.nextInt(4))
        .mapToObj(
            i ->
                wrap(
                    random
                        .ints(1 + random.nextInt(30), 0, 40)
                        .mapToObj(word -> word < 10 ? "the" : prefix + "w" + word)
                        .collect(joining(" ")),
                    60))
        .collect(joining("\n\n"));
  }

  private static String wrap(String text, int width) {
    return text.replaceAll("(?<!\n)\n(?![\n>])", " ").replaceAll("(.{" + width + ",}?) ", "$1\n");
  }

  private static String quote(Random random, String mail, int number) {
    boolean outlook = random.nextBoolean();
    StringBuilder quote =
        new StringBuilder(
            outlook
                ? """
                From: Joe Public
                Sent: 3 March 2026 10:20
                Subject: Meeting

                """
                : "On 3 Mar 2026, Joe Public wrote:\n");
    for (String line : mail.lines().toList()) {
      String own = "own" + number + "e" + quote.length();
      // Nobody writes in the lines that a program has made.
      int change = line.contains(":") ? -1 : random.nextInt(20);
      quote
          .append(outlook ? "" : "> ")
          .append(
              change == 0
                  ? line + " " + own
                  : change == 1 ? line.replaceFirst(" ", "\n") : change == 2 ? "" : line)
          .append('\n');
      quote.append(change == 3 ? own + "\n" : "");
    }
    return quote.toString();
  }
}
