package kombridge.tidy;

import static kombridge.tidy.Replies.ANN;
import static kombridge.tidy.Replies.GMAIL;
import static kombridge.tidy.Replies.OUTLOOK;
import static kombridge.tidy.Replies.PARENT;
import static kombridge.tidy.Replies.ancestor;
import static kombridge.tidy.Replies.quoted;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Whatever an author puts into a reply, and wherever, is in the text. */
class SowingPropertiesTest {
  private static final String SIGNATURE = "Ann Smith\nExample Ltd\nPhone 013-28 10 00";
  private static final String FIRST = "When do we meet?\nIt should be soon.\n\n" + SIGNATURE;
  private static final String FOOTER =
      """

      _______________________________________________
      Dev mailing list -- dev@lists.example.net
      To unsubscribe send an email to dev-leave@lists.example.net\
      """;
  private static final String SCRUBBED =
      """

      -------------- next part --------------
      HTML attachment scrubbed...
      URL: <https://lists.example.net/pipermail/dev/attachments/20260303/0a1b2c3d/a.html>\
      """;
  private static final String HISTORY =
      PARENT + "\n\nAnn Smith <ann@example.net> writes:\n" + quoted(FIRST + FOOTER) + FOOTER;
  private static final List<Ancestor> THREAD =
      List.of(ancestor(7, PARENT + "\n[Quote of text 5]"), ancestor(5, FIRST, ANN));

  /** Replies of which tidying leaves only "Agreed." and a note. */
  private static final List<String> REPLIES =
      Stream.of(
              GMAIL + quoted(HISTORY),
              GMAIL.replace("<", "<\n") + "\n" + quoted(HISTORY),
              OUTLOOK + HISTORY,
              quoted(OUTLOOK + HISTORY),
              "---- On 3 Mar 2026 10:20:30 +0100 Joe Public wrote ----\n" + HISTORY)
          .map(history -> "Agreed.\n\n" + SIGNATURE + "\n\n" + history + FOOTER + SCRUBBED)
          .toList();

  private static final List<String> PASSAGES =
      List.of(
          "Yes.",
          "+1",
          "Hello all,",
          "Bring the accounts and the keys!",
          "Tuesday",
          "Joe,",
          "unsubscribe",
          "To: landlord@example.net",
          "Date: 19 May 2026 18:30",
          "Subject: lunch",
          "When: 3 March 2026 at 10:20\nWhere: the hall\nContact: joe@example.com",
          "Reviewed-by: Joe Public <joe@example.com>\nTested-by: Ann Smith <ann@example.net>",
          "On Tue, 3 Mar 2026, Joe also wrote:",
          "<https://example.com/other>",
          "[snip]",
          "^^^^^",
          "-----");

  private static final List<String> SIGNS =
      List.of(
          "✓", "❌", "😀", "?", "!", "*", "**", "+1", "-", ".", ":", ":)", "[*]", "<--", "/", "\"");

  @Property(tries = 1500, seed = "19")
  void aPassageIsKeptAtAnyPlace(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> lines = new ArrayList<>(pick(random, REPLIES).lines().toList());
    String passage = random.nextInt(4) == 0 ? noise(random) : pick(random, PASSAGES);
    lines.add(random.nextInt(lines.size() + 1), passage);

    assertThat(tidy(lines)).containsSequence(passage.lines().toList());
  }

  @Property(tries = 1500, seed = "19")
  void aSignOrAWordIsKeptAfterAnyWord(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> lines = new ArrayList<>(pick(random, REPLIES).lines().toList());
    int at = random.nextInt(lines.size());
    String line = lines.get(at);
    int space = line.indexOf(' ', random.nextInt(line.length() + 1));
    int place = space < 0 ? line.length() : space;
    String sign = random.nextInt(4) == 0 ? noise(random) : pick(random, SIGNS);
    lines.set(at, line.substring(0, place) + " " + sign + line.substring(place));

    assertThat(tidy(lines)).contains(lines.get(at));
  }

  @Property(tries = 20, seed = "19")
  void withNothingSownAllOfThatGoes(@ForAll long seed) {
    assertThat(tidy(pick(new Random(seed), REPLIES).lines().toList()))
        .containsExactly("Agreed.", "[Quote of text 7. Left out: the closing lines of text 5]");
  }

  private static List<String> tidy(List<String> lines) {
    return Replies.tidy(String.join("\n", lines), THREAD, ANN).body().lines().toList();
  }

  /** Any printable characters, with one that no vocabulary has. */
  private static String noise(Random random) {
    return "§"
        + random
            .ints(random.nextInt(12), '!', '~')
            .mapToObj(Character::toString)
            .collect(Collectors.joining());
  }

  private static String pick(Random random, List<String> all) {
    return all.get(random.nextInt(all.size()));
  }
}
