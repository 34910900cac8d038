package kombridge.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import kombridge.rig.Processes;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Both clients of the daemon's socket give up on a listener that never takes a connection. */
class HungDaemonTest {
  /** Where a client comes to wait. */
  enum Stage {
    CONNECTING,
    WRITING,
    READING
  }

  @TempDir Path folder;
  private final List<Channel> channels = new ArrayList<>();

  private String hungSocket(Stage stage) throws IOException {
    UnixDomainSocketAddress address = UnixDomainSocketAddress.of(folder.resolve("socket"));
    channels.add(ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(address, 1));
    // Linux queues one connection more than the backlog.
    for (int i = 0; stage == Stage.CONNECTING && i < 2; i++) {
      channels.add(SocketChannel.open(address));
    }
    return address.getPath().toString();
  }

  private static byte[] mail(Stage stage) {
    return new byte[stage == Stage.WRITING ? 8 << 20 : 10];
  }

  @AfterEach
  void closeChannels() throws IOException {
    for (Channel channel : channels) {
      channel.close();
    }
  }

  @ParameterizedTest
  @EnumSource
  void theJavaClientGivesUp(Stage stage) throws IOException {
    String socket = hungSocket(stage);
    PipeClient client = new PipeClient(Optional.empty(), List.of("dev"), false, false);
    assertThatThrownBy(
            () ->
                client.send(socket, new ByteArrayInputStream(mail(stage)), Duration.ofMillis(200)))
        .hasMessageContaining("the daemon has done nothing");
  }

  @ParameterizedTest
  @EnumSource
  void thePerlClientGivesUpWithStatus75(Stage stage) throws IOException {
    String script =
        Files.readString(Path.of("src/main/perl/handover.pl"))
            .replace("$PATIENCE = 120", "$PATIENCE = 1");
    Processes.Result result =
        Processes.run(
            new ProcessBuilder(
                "perl", "-e", script, "deliver", "--socket", hungSocket(stage), "dev"),
            mail(stage));
    assertThat(result.status()).isEqualTo(75);
    assertThat(result.err()).contains("the daemon has done nothing");
  }
}
