package kombridge.mime;

import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import kombridge.rig.Mails;
import org.junit.jupiter.api.Test;

class AuthenticationTest {
  private static final String PASS =
      "Authentication-Results: mx.example.org; spf=fail; dmarc=pass (p=none)\n";
  private static final String RECEIVED = "Received: from a by mx.example.org\n";

  private static Headers headers(String lines) {
    return Mails.read(lines + mail("x")).headers();
  }

  @Test
  void aPassCountsOnlyWhereNoSenderCanHaveWrittenIt() {
    assertThat(Authentication.passesDmarc(headers(PASS + RECEIVED), Optional.empty())).isTrue();
    assertThat(Authentication.passesDmarc(headers(RECEIVED + PASS), Optional.empty())).isFalse();
    assertThat(Authentication.passesDmarc(headers(RECEIVED + PASS), Optional.of("mx.example.org")))
        .isTrue();
    assertThat(Authentication.passesDmarc(headers(PASS), Optional.of("example.org"))).isFalse();
  }

  @Test
  void theLatestResultDecidesAFailureAndACommentIsNoResult() {
    String fail = "Authentication-Results: mx;\n DMARC = Fail\n";
    assertThat(Authentication.failsDmarc(headers(fail + PASS))).isTrue();
    assertThat(Authentication.failsDmarc(headers(PASS + fail))).isFalse();
    assertThat(
            Authentication.failsDmarc(
                headers("Authentication-Results: mx; arc=pass (x; dmarc=fail)\n")))
        .isFalse();
  }
}
