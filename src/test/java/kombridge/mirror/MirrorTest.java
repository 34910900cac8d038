package kombridge.mirror;

import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.rig.Person;
import kombridge.rig.Sink;
import kombridge.rig.SiteTest;
import kombridge.rig.Text;

/** A site whose conference {@code dev} gets mail in the shapes that Mailman 3 sends. */
abstract class MirrorTest extends SiteTest {
  static final String BOUNCES = "dev-bounces@lists.example.net";
  static final String TOKEN = "0123456789abcdef0123456789abcdef01234567";
  static final String LIST_ID = "List-Id: <dev.lists.example.net>";

  static String notice(String from, String subject, String body) {
    return mail(subject, body, "From: " + from + "@lists.example.net", LIST_ID);
  }

  static String confirmation(String verb) {
    return notice(
        "dev-confirm+" + TOKEN,
        "Your confirmation is needed to " + verb + " the list.",
        "confirm " + TOKEN);
  }

  static String enclosed(String mail) {
    return "Content-Type: message/rfc822\n\n" + mail.replace("\r\n", "\n");
  }

  List<Text> fromList(String mail) throws IOException {
    return site.importedFrom(BOUNCES, mail);
  }

  List<Text> in(ConfNo conference) throws IOException {
    return site.settle().stream()
        .filter(
            text ->
                text.recipients().contains(conference) && text.stat().author().equals(site.gateway))
        .toList();
  }

  /** Alice writes a text, and this is the mail that the list gets. */
  Sink.Sent post(String subject) throws IOException {
    if (site.daemon == null) {
      site.serve();
    }
    int before = site.sink.about(subject).size();
    site.alice.write(site.dev, subject + "\nWords of Alice.");
    return site.sink.await(subject, before + 1).get(before);
  }

  static TextNo numberOf(Sink.Sent sent) {
    return TextNo.parse(find("<(\\d+)\\.", sent.header("Message-ID"))).orElseThrow();
  }

  void awaitLetter(Person reader, String... words) {
    eventually(
        () ->
            assertThat(reader.texts())
                .filteredOn(text -> text.recipients().contains(reader.no))
                .anySatisfy(
                    text -> assertThat(text.subject() + "\n" + text.body()).contains(words)));
  }
}
