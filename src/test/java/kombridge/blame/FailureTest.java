package kombridge.blame;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Optional;
import kombridge.mime.DeliveryReport;
import kombridge.rig.Mails;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FailureTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          RCPT | 550 5.1.1 <a@x>: Recipient address rejected: User unknown | ADDRESS
          RCPT | 550 go away                                               | ADDRESS
          RCPT | 552 5.2.2 over quota                                      | ADDRESS
          RCPT | 550 5.1.1 <spam.dkim@x>: no such user                     | ADDRESS
          RCPT | 554 5.7.1 <a@x>: Relay access denied                      | SETUP
          RCPT | 454 4.7.1 <a@x>: Relay access denied                      | SETUP
          RCPT | 550 relay not permitted                                   | SETUP
          RCPT | 553 5.7.1 Sender address rejected: not owned by user      | SETUP
          RCPT | 530 5.7.0 Must issue a STARTTLS command first             | SETUP
          RCPT | 554 5.7.1 Access denied                                   | SETUP
          RCPT | 450 4.2.0 Greylisted                                      | UNKNOWN
          MAIL | 550 no                                                    | SETUP
          MAIL | 451 4.3.0 try later                                       | UNKNOWN
          DATA | 552 5.3.4 Error: message file too big                     | MAIL
          DATA | 554 5.7.1 Spam message rejected                           | MAIL
          DATA | 550 no                                                    | MAIL
          DATA | 550 5.7.26 rejected by DMARC policy                       | SETUP
          DATA | 554 5.2.2 mailbox full; STOREDRV.Submission.Exception:X   | SETUP
          RCPT | 554 5.2.2 mailbox full; STOREDRV.Submission.Exception:X   | SETUP
          DATA | 554 5.2.0 STOREDRV.Submission.Exception:SubmissionQuotaExceededException | SETUP
          DATA | 554 5.2.252 SendAsDenied; a@x not allowed to send as b@x  | SETUP
          DATA | 550 5.7.60 SMTP; Client does not have permissions         | SETUP
          DATA | 550 5.7.30 Basic authentication is not supported          | SETUP
          RCPT | 550 5.4.5 Daily user sending quota exceeded. x1 - gsmtp   | SETUP
          DATA | 550 5.4.5 Daily user sending limit exceeded.              | SETUP
          DATA | 454 Throttling failure: Daily message quota exceeded.     | SETUP
          RCPT | 554 Message rejected: Email address is not verified.      | SETUP
          DATA | 552 5.2.2 over quota                                      | SETUP
          DATA | 550 5.2.1 account disabled                                | SETUP
          DATA | 550 5.1.1 no such user                                    | UNKNOWN
          RCPT | 552 5.2.2 <a@x> Quota exceeded (mailbox for user is full) | ADDRESS
          """)
  void theRelaysWordsOrElseTheRefusedCommandTellWhoseFaultItIs(
      Failure.Command command, String reply, Fault fault) {
    assertThat(Failure.atRelay(command, Integer.parseInt(reply.substring(0, 3)), reply).fault())
        .isEqualTo(fault);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          5.1.1 | 550 unknown                               | ADDRESS
          5.7.1 | 550 5.7.1 No such user here               | ADDRESS
          5.0.0 | 552 mailbox is full                       | ADDRESS
          5.1.1 | 550 SPF check failed                      | SETUP
          5.7.1 | 554 Client host [192.0.2.1] blocked using a list | SETUP
          5.4.1 | 550 5.4.1 Recipient address rejected: Access denied | ADDRESS
          5.2.2 | 554 5.2.2 mailbox full; STOREDRV.Deliver.Exception:QuotaExceededException | ADDRESS
          5.4.5 | 550 5.4.5 Daily user sending quota exceeded | SETUP
          5.3.4 | 552 sorry                                 | MAIL
          5.7.1 | 550 only members may post                 | UNKNOWN
          5.0.0 | 554 no                                    | UNKNOWN
          """)
  void aReportIsJudgedByItsWordsBeforeItsCode(String status, String said, Fault fault)
      throws IOException {
    assertThat(read(Mails.report("failed", status, "Diagnostic-Code: smtp; " + said)))
        .contains(new Failure(fault, said));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          MAIL | 450 4.7.1 Error: too much mail from 192.0.2.1             | true
          MAIL | 451 4.3.0 anything                                        | true
          RCPT | 450 4.7.1 Error: too many recipients from 192.0.2.1       | true
          DATA | 452 4.4.5 Maximum number of messages per session exceeded. | true
          RCPT | 554 too many messages in this connection                  | true
          DATA | 454 Throttling failure: Maximum sending rate exceeded.    | true
          DATA | 550 5.4.5 Daily user sending quota exceeded.              | true
          MAIL | 450 4.1.8 <a@x>: Sender address rejected: Domain not found | false
          RCPT | 452 4.2.2 over quota                                      | false
          RCPT | 450 4.2.0 Greylisted                                      | false
          DATA | 552 5.3.4 message size limit exceeded                     | false
          """)
  void aLimitIsAboutHowMuchWeSendAndNotAboutOneAddress(
      Failure.Command command, String reply, boolean limit) {
    assertThat(Failure.isLimit(command, Integer.parseInt(reply.substring(0, 3)), reply))
        .isEqualTo(limit);
  }

  @Test
  void aPlainBounceIsReadWhateverItsFromAndTheMailThatItQuotesIsNot() throws IOException {
    String body =
        """
        Your mail could not be delivered to a@x:

        550 no such user

        ------ This is a copy of the message ------
        Subject: how to set up DKIM\
        """;
    assertThat(read(Mails.mail("Problem", body, "From: robot@example.com")))
        .contains(new Failure(Fault.ADDRESS, "550 no such user"));
  }

  @Test
  void delaysAndVacationsAreNoFailures() throws IOException {
    assertThat(read(Mails.report("delayed"))).isEmpty();
    assertThat(
            read(
                Mails.mail(
                    "Warning",
                    "Delivery failed so far, and will be retried.",
                    "From: MAILER-DAEMON@x")))
        .isEmpty();
    assertThat(
            read(
                Mails.mail(
                    "Out of office",
                    "I am unable to deliver until May.",
                    "Auto-Submitted: auto-replied")))
        .isEmpty();
  }

  private static Optional<Failure> read(String mail) throws IOException {
    return DeliveryReport.read(Mails.read(mail)).map(Failure::of);
  }
}
