package kombridge.oauth;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import kombridge.rig.Processes;
import kombridge.rig.Site;
import kombridge.rig.TokenService;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class OAuthIT {
  private static final String USER = "kalle@example.com";

  private final Site site = new Site();
  private final TokenService service = new TokenService(USER);

  OAuthIT() throws IOException {
    site.sink.wantToken(USER, service::accessToken);
    site.set("relay.user", USER)
        .set("oauth.token-url", service.url())
        .set("oauth.client-id", "gateway");
  }

  @AfterEach
  void close() throws IOException {
    site.close();
    service.close();
  }

  @Test
  void checksBeforeTheFirstStartShareOneRefreshAndTheDaemonGoesOnFromIt() throws IOException {
    site.set("oauth.refresh-token", service.refreshToken());
    // A slow answer lets the other process come to the token meanwhile.
    service.beforeAnswer(() -> LockSupport.parkNanos(Duration.ofSeconds(2).toNanos()));
    Process other =
        Processes.start(site.command("check").redirectOutput(ProcessBuilder.Redirect.DISCARD));
    assertThat(site.run("check").ok()).containsPattern("ok +relay");
    assertThat(other.onExit().join().exitValue()).isZero();
    assertThat(service.requests()).hasSize(1);
    service.beforeAnswer(() -> {});
    service.voidAccessToken();
    site.serve();
    site.alice.write(site.dev, "Renewed\nx");
    site.sink.await("Renewed");
    assertThat(service.requests()).hasSize(2);
  }

  @Test
  void aRunningDaemonSendsItsDeferredMailAfterALogin() throws IOException {
    site.set("oauth.refresh-token", "taken-back").set("relay.retry-after", "1h").serve();
    site.alice.write(site.dev, "Deferred\nx");
    site.awaitLog("kombridge login");
    assertThat(site.run("status").out()).contains("kombridge login");
    String output = site.run("login", "--log-level", "debug").ok();
    site.sink.await("Deferred");
    assertThat(output).contains("https://example.com/device", "WDJB-MJHT");
    assertThat(output + site.log() + site.run("status", "--json").out())
        .doesNotContain("taken-back", service.refreshToken(), service.accessToken());
  }

  @Test
  void aRelayThatEchoesTheTokenDoesNotGetItIntoTheLog() throws IOException {
    site.sink.wantToken(USER, () -> "another");
    site.set("oauth.refresh-token", service.refreshToken()).serve();
    site.alice.write(site.dev, "Refused\nx");
    site.awaitLog("refused the login: 535 5.7.8 Not accepted: AUTH XOAUTH2 (secret)");
  }

  @Test
  void withoutTlsATokenGoesOnlyToARelayThatIsPlainlyOnThisMachine() throws IOException {
    // This is the sink too, in a spelling that is not known as loopback.
    site.set("relay.host", "127.1").set("oauth.refresh-token", service.refreshToken());
    assertThat(site.run("check").out()).containsPattern("FAILED +relay: .*set relay.tls");
    assertThat(service.requests()).isEmpty();
  }

  @Test
  void checkDoesNotBlameTheRelayForAFaultOfTheTokenService() throws IOException {
    assertThat(site.run("check").out()).containsPattern("FAILED +relay: .*kombridge login\n");
    site.set("oauth.refresh-token", service.refreshToken());
    service.answerNext(503, "down");
    assertThat(site.run("check").out())
        .containsPattern("FAILED +relay: the OAuth service .*; check oauth.token-url")
        .doesNotContain("mail server runs");
    service.revoke();
    assertThat(site.run("check").out()).containsPattern("FAILED +relay: .*kombridge login\n");
  }

  @Test
  void aLoginThatFailsSaysWhyInItsStatus() throws IOException {
    service.answerNext(404, "<html>");
    assertThat(site.run("login").status()).isEqualTo(78);
    site.set("oauth.authorize-url", service.url() + "/consent");
    assertThat(site.pipe("http://localhost:8628/?error=access_denied\n", "login").status())
        .isEqualTo(77);
    assertThat(site.run("login").status()).isEqualTo(69);
  }
}
