package kombridge.exporter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static kombridge.rig.Mails.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.mail.Multipart;
import jakarta.mail.Part;
import jakarta.mail.internet.MimePart;
import java.io.IOException;
import java.util.List;
import kombridge.kom.ConfNo;
import kombridge.kom.Misc;
import kombridge.kom.TextNo;
import kombridge.rig.Change;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Git applies a patch that has left as mail. */
class PatchMailIT {
  private static final String ANN = "ann@example.com";

  @AutoClose private final Site site = new Site();
  private final ConfNo club = site.served("club");

  PatchMailIT() throws IOException {
    site.set(club, "subscribers", List.of(ANN));
  }

  private TextNo write(Change change, String subject, Misc... links) throws IOException {
    byte[] text = bytes(subject + "\nWhy.\n---\n" + change.patch());
    return site.alice.write(
        club, "text/x-kom-basic;charset=" + change.charset(), text, List.of(), links);
  }

  private static void applies(Change change, Sink.Sent sent) throws Exception {
    change.isMadeBy("am", bytes(sent.raw()));
    Part mail = sent.message();
    applies(
        change,
        mail.isMimeType("multipart/*") ? ((Multipart) mail.getContent()).getBodyPart(1) : mail);
  }

  /** Only Base64 has the line ends of the file; the others have those of mail. */
  private static void applies(Change change, Part mail) throws Exception {
    byte[] body = mail.getInputStream().readAllBytes();
    boolean base64 = mail instanceof MimePart part && "base64".equals(part.getEncoding());
    change.isMadeBy(
        "apply", base64 ? body : bytes(new String(body, ISO_8859_1).replace("\r\n", "\n")));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTextAppliesAlsoBetweenAQuotedPatchAndAFooter(boolean framed) throws Exception {
    site.set(club, "footer", framed ? "Sent from %c" : "")
        .set(club, "citation", framed ? "all" : "none")
        .serve();
    TextNo parent = write(Change.WHITE_SPACE, "first");
    for (Change change : Change.all()) {
      write(change, change.name(), Misc.commentTo(parent));
      applies(change, site.sink.await(change.name()));
    }
  }

  @Test
  void aFooterThatThePatchsCharsetCannotSpellIsAPartOfItsOwn() throws Exception {
    site.set(club, "footer", "Snow ☃").set(club, "citation", "all").serve();
    write(Change.LATIN_1, "lunch", Misc.commentTo(site.alice.write(club, "question\nWhen?")));
    Sink.Sent sent = site.sink.await("lunch");
    Multipart parts = (Multipart) sent.message().getContent();
    assertThat(parts.getBodyPart(2).getContent().toString()).contains("Snow ☃");
    applies(Change.LATIN_1, sent);
  }

  @Test
  void theWholeOutputOfFormatPatchIsOneMailToGit() throws Exception {
    site.serve();
    write(
        Change.LATIN_1,
        "pasted\nFrom "
            + "1a".repeat(20)
            + " Mon Sep 17 00:00:00 2001\nFrom: Bo <bo@example.com>\nSubject: x\n");
    applies(Change.LATIN_1, site.sink.await("pasted"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "Sent from %c"})
  void mailThatIsPassedOnApplies(String footer) throws Exception {
    site.set(club, "footer", footer).set(club, "pass-on-from", "anyone");
    for (Change change : Change.all()) {
      site.send(change.mail(change.name(), change.patch(), "quoted-printable"), Site.at("club"));
      applies(change, site.sink.await(change.name()));
    }
    site.pipe(
            Change.DOS.mail("piped", Change.DOS.patch(), "8bit"),
            "deliver",
            "--sender",
            Site.JOE,
            "club")
        .ok();
    applies(Change.DOS, site.sink.await("piped"));
  }

  @Test
  void eachPostOfADigestApplies() throws Exception {
    site.set(club, "footer", "Sent from %c").serve();
    site.run("subscribers", "set", "club", ANN, "delivery=digest").ok();
    List<Change> changes = Change.all();
    for (Change change : changes) {
      write(change, change.name());
    }
    site.exported();
    site.run("digest", "club").ok();
    Multipart digest = (Multipart) site.sink.await("digest").message().getContent();
    Multipart posts = (Multipart) digest.getBodyPart(1).getContent();
    assertThat(posts.getCount()).isEqualTo(changes.size());
    for (int i = 0; i < posts.getCount(); i++) {
      applies(changes.get(i), (Part) posts.getBodyPart(i).getContent());
    }
  }
}
