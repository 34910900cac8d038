package kombridge.lists;

import java.io.IOException;
import kombridge.commands.MessageCommands;
import kombridge.exporter.Follower;
import kombridge.kom.Async;
import kombridge.kom.Link;
import kombridge.store.Bell;
import kombridge.store.Store;

/**
 * Answers commands by message.
 *
 * @deprecated The gateway no longer uses it.
 */
@Deprecated
public final class Desk {
  private final MessageCommands commands;

  public Desk(Store store, Link link, Follower follower) {
    commands = MessageCommands.of(store, link);
  }

  public Bell bell() {
    return commands.bell();
  }

  public void hear(Async message) {
    commands.hear(message);
  }

  public boolean step() throws IOException {
    return commands.step();
  }
}
