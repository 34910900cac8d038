package kombridge.audience;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Misc;
import kombridge.kom.TextNo;
import kombridge.rig.Person;
import kombridge.rig.Sink;
import kombridge.rig.SiteTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing leaves that was written while the gateway was shut out, or did not serve the place. */
class ShutOutIT extends SiteTest {
  private ConfNo board;

  private void serveBoard(int... flags) throws IOException {
    board = site.served("board", flags);
    site.set(board, "citation", "all");
    site.set(board, "subscribers", List.of("ann@example.com")).serve();
    // A membership is told from the one before it by its second.
    site.admin.nextSecond();
  }

  private List<String> sentThrough(String last) throws IOException {
    site.sink.await(last);
    return site.exported().stream().map(Sink.Sent::subject).toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {Person.READ_PROTECTED, Person.SECRET})
  void whileTheDaemonRunsEvenTheSameSecondIsToldApart(int flag) throws IOException {
    serveBoard(Person.READ_PROTECTED, flag);
    site.admin.removeMember(board, site.gateway);
    TextNo inside = site.alice.write(board, "behind closed doors\nx");
    site.admin.addMember(board, site.gateway);
    site.alice.write(board, "open again\nx", Misc.commentTo(inside));

    assertThat(sentThrough("open again")).containsExactly("open again");
    assertThat(site.sink.await("open again").raw()).doesNotContain("wrote:");
    assertThat(site.log()).contains("text " + inside + " is not exported");
  }

  @Test
  void anAbsenceWhileTheDaemonIsStoppedIsNoticedAndSurvivesARestartOfTheServer()
      throws IOException {
    serveBoard(Person.READ_PROTECTED);
    TextNo old = site.alice.write(site.conference("Elsewhere"), "moved here later\nx");
    site.stop();
    site.admin.removeMember(board, site.gateway);
    site.alice.write(board, "behind closed doors\nx");
    site.admin.addMember(board, site.gateway);
    site.admin.nextSecond();
    site.alice.write(board, "open again\nx");
    site.serve();
    site.sink.await("open again");

    site.server.stop();
    site.server.start();
    site.reconnect();
    site.alice.kom.call(Calls.addRecipient(old, board));

    assertThat(sentThrough("moved here")).containsExactly("open again", "moved here later");
  }

  @Test
  void whatWasWrittenBeforeTheFirstInvitationStaysIn() throws IOException {
    board = site.conference("board", Person.READ_PROTECTED);
    site.set(board, "number", board).set(board, "subscribers", List.of("ann@example.com")).serve();
    site.alice.write(board, "shall we invite it?\nx");
    site.admin.addMember(board, site.gateway);
    site.alice.write(board, "invited\nx");

    assertThat(sentThrough("invited")).containsExactly("invited");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatWasWrittenWhileTheConferenceWasNotServedStaysIn(boolean byRestart) throws IOException {
    serveBoard();
    site.set(board, "citation", null)
        .set(board, "number", null)
        .set(board, "address", null)
        .set(board, "subscribers", null);
    takeUpTheFile(byRestart);
    site.alice.write(board, "unserved\nx");
    site.set(board, "number", board).set(board, "subscribers", List.of("ann@example.com"));
    takeUpTheFile(byRestart);
    site.alice.write(board, "served again\nx");

    assertThat(sentThrough("served again")).containsExactly("served again");
  }

  private void takeUpTheFile(boolean byRestart) throws IOException {
    site.writeConfig();
    if (byRestart) {
      site.stop();
      site.serve();
    } else {
      site.reload();
    }
  }
}
