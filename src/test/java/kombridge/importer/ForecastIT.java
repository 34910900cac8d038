package kombridge.importer;

import static java.util.stream.Collectors.joining;
import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.rig.Mails;
import kombridge.rig.Processes;
import kombridge.rig.SiteTest;
import kombridge.rig.Text;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Replies that are planned before their parents exist. */
class ForecastIT extends SiteTest {
  private static final int MAILS = 300;

  private static String words(int mail) {
    return IntStream.range(0, 4)
        .mapToObj(line -> "These are the words of mail " + mail + " on its line " + line + ".")
        .collect(joining("\n"));
  }

  private static int parentOf(int mail) {
    return mail % 7 == 0 ? -1 : mail - 1 - mail % 7 / 3;
  }

  private Path archive() throws IOException {
    StringBuilder mbox = new StringBuilder();
    for (int i = 0; i < MAILS; i++) {
      int parent = parentOf(i);
      String body =
          words(i)
              + (parent < 0
                  ? ""
                  : "\n\nOn 3 Mar 2026, Joe Public wrote:\n"
                      + words(parent).replaceAll("(?m)^", "> "));
      String[] entity =
          Mails.multipart("mixed", "\n" + body, Mails.file("file" + i / 7)).split("\n\n", 2);
      mbox.append("From joe@example.com Tue Mar  3 10:20:30 2026\n")
          .append(
              mail(
                  "mail " + i,
                  i % 7 < 2 ? entity[1] : body,
                  i % 7 < 2 ? entity[0] : "X:",
                  "Message-ID: <" + i + "@x>",
                  parent < 0 ? "In-Reply-To:" : "In-Reply-To: <" + parent + "@x>"));
    }
    return Files.writeString(site.folder.resolve("mbox"), mbox);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void linksAndFoldedQuotesNameTheRightTextsAlsoWhileOthersWrite(boolean others)
      throws IOException {
    site.set("import.tidy", true);
    ConfNo elsewhere = site.conference("Elsewhere");
    Process importing = Processes.start(site.command("import", "--to", "dev", archive()));
    int seen = site.alice.nextText().value();
    while (others && importing.isAlive()) {
      if (site.alice.nextText().value() > seen + 8) {
        seen = site.alice.write(elsewhere, "chat\n").value();
      }
    }
    assertThat(importing.onExit().join().exitValue()).isZero();

    List<Text> texts =
        site.admin.texts().stream().filter(text -> text.recipients().contains(site.dev)).toList();
    List<Text> mains = texts.stream().filter(text -> !text.isPart()).toList();
    assertThat(mains)
        .extracting(Text::subject)
        .isEqualTo(IntStream.range(0, MAILS).mapToObj(i -> "mail " + i).toList());
    assertThat(texts).filteredOn(Text::isPart).hasSize((MAILS + 6) / 7);
    for (int i = 0; i < MAILS; i++) {
      if (parentOf(i) >= 0) {
        TextNo parent = mains.get(parentOf(i)).no();
        assertThat(mains.get(i).parents()).containsExactly(parent);
        assertThat(mains.get(i).body())
            .startsWith(words(i))
            .containsPattern("\\[Quote of text " + parent + "\\b")
            .doesNotContain(">");
      }
    }
  }
}
