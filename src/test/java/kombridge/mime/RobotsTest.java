package kombridge.mime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import kombridge.rig.Mails;
import kombridge.rig.Site;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@SuppressWarnings("deprecation")
class RobotsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Auto-Submitted: auto-replied",
        "Precedence: junk",
        "X-Autoreply: yes",
        "X-Autorespond: x",
        "Return-Path: <>",
        "From: Mailer-Daemon@example.com",
        "Subject: Automatic reply: hi",
        "Content-Type: multipart/report; boundary=x"
      })
  void everyMarkOfARobotCounts(String header) {
    assertThat(Robots.isAutomatic(Mails.read(Mails.mail("hi", "x", header)).headers(), Site.JOE))
        .isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Auto-Submitted: no",
        "Precedence: list",
        "Subject: Automation is out of office hours"
      })
  void aPersonIsNoRobot(String header) {
    assertThat(Robots.isAutomatic(Mails.read(Mails.mail("hi", "x", header)).headers(), Site.JOE))
        .isFalse();
  }

  @Test
  void onlyAPermanentFailureIsOne() throws IOException {
    String daemon = "From: MAILER-DAEMON@example.com";
    assertThat(Robots.permanentFailure(Mails.read(Mails.report("failed"))))
        .hasValueSatisfying(reason -> assertThat(reason).contains("5.1.1"));
    assertThat(
            Robots.permanentFailure(
                Mails.read(Mails.mail("failure notice", "This is a permanent error.", daemon))))
        .isPresent();
    assertThat(Robots.permanentFailure(Mails.read(Mails.report("delayed")))).isEmpty();
    assertThat(
            Robots.permanentFailure(
                Mails.read(
                    Mails.mail("Warning: delivery failed so far", "We keep trying.", daemon))))
        .isEmpty();
    assertThat(
            Robots.permanentFailure(
                Mails.read(Mails.mail("Out of office", "I failed to mention my holiday."))))
        .isEmpty();
  }
}
