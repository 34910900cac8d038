package kombridge.mirror;

import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import kombridge.kom.ConfNo;
import kombridge.rig.Mails;
import kombridge.rig.Processes;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import kombridge.rig.Text;
import org.junit.jupiter.api.Test;

/** {@code mirror join} and {@code mirror leave}, against the mail that list managers send. */
class JoiningIT extends MirrorTest {
  private static final String SUBSCRIBE = "dev-subscribe@lists.example.net";

  private CompletableFuture<Processes.Result> start(Object... words) throws IOException {
    if (site.daemon == null) {
      site.serve();
    }
    ProcessBuilder command = site.command(words);
    return CompletableFuture.supplyAsync(() -> Processes.run(command, new byte[0]));
  }

  private List<String> recipients() throws IOException {
    return site.exported().stream().map(Sink.Sent::recipient).toList();
  }

  @Test
  void oneConfirmationOfTheKindThatWasAskedForIsAnsweredAndNoOther() throws IOException {
    fromList(confirmation("join"));
    CompletableFuture<Processes.Result> join = start("mirror", "join", "dev");
    Sink.Sent request = site.sink.await("subscribe");
    assertThat(List.of(request.sender(), request.header("From"))).containsOnly(Site.DEV);

    fromList(confirmation("leave").replace(TOKEN, "1" + TOKEN));
    site.imported(confirmation("join").replace(TOKEN, "2" + TOKEN));
    fromList("Reply-To: dev-confirm+3" + TOKEN + "@example.com\n" + confirmation("join"));
    fromList(confirmation("join"));
    fromList(confirmation("join").replace(TOKEN, "4" + TOKEN));
    fromList(notice("dev-request", "Welcome to the \"Dev\" mailing list", "x"));

    assertThat(join.join().ok()).contains(Site.DEV + " is subscribed to " + Site.LIST);
    assertThat(recipients())
        .containsExactly(SUBSCRIBE, "dev-confirm+" + TOKEN + "@lists.example.net");
    assertThat(in(site.dev)).isEmpty();
  }

  @Test
  void theNextSpellingIsTriedWhenOneIsRefusedOrBouncesAndIsRememberedForLeaving()
      throws IOException {
    String mlmmj = "dev+bounces-help@lists.example.net";
    site.sink.refuse.put(SUBSCRIBE, 550);
    CompletableFuture<Processes.Result> join = start("mirror", "join", "dev");
    site.sink.await("subscribe dev");
    site.sendFrom("", Mails.report("failed").replace("x@example.com", "sympa@lists.example.net"));
    site.sink.await("subscribe", 2);
    site.sendFrom(mlmmj, notice("dev+help", "Welcome to " + Site.LIST, "x"));
    join.join().ok();

    Processes.Result leave = site.run("mirror", "leave", "dev", "--wait", "1");

    assertThat(leave.status()).isEqualTo(75);
    assertThat(recipients())
        .containsExactly(
            "sympa@lists.example.net",
            "dev+subscribe@lists.example.net",
            "dev+unsubscribe@lists.example.net");
    assertThat(site.run("queue", "list").ok()).contains("empty");
  }

  @Test
  void aRequestAtAnotherDomainIsConfirmedThereAlsoAfterARestart() throws IOException {
    assertThat(site.run("mirror", "join", "dev", "--to", "sympa@example.org").err())
        .contains("daemon is not running");
    site.serve();
    site.sink.await("subscribe dev");
    site.kill();
    site.serve();

    site.sendFrom(
        "sympa-request@example.org",
        mail("AUTH 0123abcd subscribe dev", "x", "From: sympa@example.org"));

    assertThat(site.sink.await("Re: AUTH 0123abcd subscribe dev").recipient())
        .isEqualTo("sympa@example.org");
  }

  @Test
  void anUnclearRequestIsNotAnsweredButShownWithTheCommandThatAnswersIt() throws IOException {
    String request = "dev-request@lists.example.net";
    CompletableFuture<Processes.Result> join = start("mirror", "join", "dev");
    site.sink.await("subscribe");
    fromList(notice("dev-request", "confirm " + TOKEN, "Hvad viltu gera?"));

    String line = "kombridge mirror send dev --to " + request + " 'confirm " + TOKEN + "'";
    assertThat(join.join().status()).isEqualTo(75);
    assertThat(join.join().err()).contains("Hvad viltu gera?", line);
    awaitLetter(site.admin, "asks for a confirmation", line);
    assertThat(recipients()).containsExactly(SUBSCRIBE);

    site.run("mirror", "send", "dev", "--to", request, "confirm " + TOKEN).ok();
    Sink.Sent answer = site.sink.await("confirm " + TOKEN);
    assertThat(List.of(answer.sender(), answer.header("From"))).containsOnly(Site.DEV);
    assertThat(in(site.dev)).isEmpty();
  }

  @Test
  void aSupervisorThatAnyoneCanReadIsNotGivenThatCommand() throws IOException {
    ConfNo board = site.conference("Board");
    site.admin.setSupervisor(site.dev, board);
    fromList(notice("dev-request", "confirm " + TOKEN, "Hvad viltu gera?"));
    fromList(notice("dev-bounces", "You have been unsubscribed from Dev", ""));
    eventually(() -> assertThat(site.run("status").ok()).contains("unsubscribed"));

    assertThat(in(board)).extracting(Text::body).noneMatch(body -> body.contains(TOKEN));
  }

  @Test
  void aCommandAndALeaveGoWhereTheJoinHasShownThatTheListTakesThem() throws IOException {
    site.serve();
    site.run("mirror", "send", "dev", "set", "digest", "mime").ok();
    String digest = "dev-digest-subscribe@lists.example.net";
    CompletableFuture<Processes.Result> join = start("mirror", "join", "dev", "--to", digest);
    site.sink.await("subscribe");
    site.sendFrom(
        "dev-digest-return-@lists.example.net", notice("dev-digest-help", "WELCOME", "x"));
    join.join().ok();

    site.run("mirror", "send", "dev", "info").ok();
    assertThat(site.run("mirror", "send", "dev", "two words").status()).isEqualTo(64);
    site.run("mirror", "leave", "dev", "--wait", 0);
    site.sink.await("unsubscribe");
    assertThat(recipients())
        .containsExactly(
            "dev-request@lists.example.net",
            digest,
            "dev-info@lists.example.net",
            "dev-digest-unsubscribe@lists.example.net");
  }

  @Test
  void aCommandThatCannotBeSentIsNamed() throws IOException {
    site.sink.refuse.put("dev-request@lists.example.net", 550);
    site.serve();

    assertThat(
            List.of(
                site.run("mirror", "send", "dev"),
                site.run("mirror", "send", "dev", "help\nBcc: x@example.com"),
                site.run("mirror", "send", "dev", "--to", Site.LIST, "help"),
                site.run("mirror", "send", "dev", "help")))
        .extracting(Processes.Result::status)
        .containsExactly(64, 64, 64, 69);
    awaitLetter(site.admin, "550 not for");
  }

  @Test
  void aMistakeOrARefusalIsNamed() throws IOException {
    site.served("club");
    site.sink.refuse.put("x@lists.example.net", 550);
    site.serve();

    assertThat(
            List.of(
                site.run("mirror", "join", "nowhere"),
                site.run("mirror", "join", "club"),
                site.run("mirror", "join", "dev", "--to", "no address"),
                site.run("mirror", "join", "dev", "--to", Site.LIST),
                site.run("mirror", "join", "dev", "--to", "x@lists.example.net")))
        .extracting(Processes.Result::status)
        .containsExactly(67, 78, 65, 64, 69);
    assertThat(site.run("mirror", "leave", "dev", "--to", "x@lists.example.net").err())
        .contains("550 not for");
  }
}
