package kombridge.cli;

import java.io.IOException;
import java.nio.channels.Channel;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Closes a channel on which a call blocks for too long. A Unix socket has no time-outs in Java. */
final class Watchdog implements AutoCloseable {
  /** A call that may block on the channel. */
  interface Call<T> {
    T run() throws IOException;
  }

  private final Channel channel;
  private final Duration patience;
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();

  Watchdog(Channel channel, Duration patience) {
    this.channel = channel;
    this.patience = patience;
  }

  /** Throws {@link java.nio.channels.ClosedChannelException} if the time runs out. */
  <T> T await(Call<T> call) throws IOException {
    Future<?> alarm =
        timer.schedule(
            () -> {
              channel.close();
              return true;
            },
            patience.toMillis(),
            TimeUnit.MILLISECONDS);
    try {
      return call.run();
    } finally {
      alarm.cancel(false);
    }
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
