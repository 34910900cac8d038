package kombridge.mime;

import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import kombridge.rig.Mails;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          mx; spf=none smtp.mailfrom="x;dmarc=pass"@a.b; dmarc=fail      | fail
          mx; spf=none smtp.mailfrom="x;dmarc=pass "@a.b                 | none
          mx; spf=none smtp.mailfrom="x\\";dmarc=pass "@a.b             | none
          mx; spf=none smtp.mailfrom="("@a.b; dmarc=fail (p=none)        | fail
          mx; spf=none (it's "odd; dmarc=pass (x) \\) ); dkim=none      | none
          mx; spf=none smtp.mailfrom==?utf-8?q?=3B_dmarc=3Dpass_?=@a.b   | none
          mx; spf=none smtp.mailfrom=x; dmarc=pass @a.b; dmarc=fail      | fail
          mx; spf=none smtp.mailfrom=x"@a.b; dmarc=fail                  | fail
          mx/4XyZ12; dmarc=pass (p=none) header.from=example.com         | pass
          (ours) "mx" 1; DMARC/1 (why) = Pass header.from="example.com"  | pass
          mx; dmarc=pass header.from=other.example                       | none
          mx.evil; dmarc=pass                                            | none
          spf=pass smtp.mailfrom=a.b;dmarc=fail action=none              | fail
          """)
  void theHeaderIsReadAsRfc8601Says(String value, String result) {
    Headers headers = headers("Authentication-Results: " + value + "\n");
    assertThat(Authentication.failsDmarc(headers)).isEqualTo(result.equals("fail"));
    assertThat(Authentication.passesDmarc(headers, Optional.of("mx")))
        .isEqualTo(result.equals("pass"));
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
