package kombridge.importer.recovery;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import kombridge.importer.layout.Draft;
import kombridge.importer.lookup.ServerSession;
import kombridge.kom.Access;
import kombridge.kom.Boot;
import kombridge.kom.Bytes;
import kombridge.kom.Calls;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.TextMapping;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.store.ServerNotes;
import kombridge.store.Steps;
import kombridge.store.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes a new connection ready for posting. If the one before it broke in the middle of a batch, it
 * finds out which of the planned texts were created.
 */
public final class Recovery {
  private static final Logger LOG = LoggerFactory.getLogger(Recovery.class);

  /** Larger texts are not made even if the server takes them: a text is held whole in memory. */
  private static final int TEXT_CEILING = 4 << 20;

  private final Store store;
  private final Connection kom;
  private final Access access;

  public Recovery(Store store, Connection kom) {
    this.store = store;
    this.kom = kom;
    this.access = new Access(kom);
  }

  public ServerSession run() throws IOException {
    Boot boot = access.distinctBoot();
    ServerSession session = new ServerSession(kom, boot, kom.call(Calls.whoAmI()), textLimit(boot));
    Optional<ServerNotes.Intent> intent = store.server().intent();
    if (intent.isPresent()) {
      if (intent.get().boot().equals(boot.id()) && intent.get().session() != session.number()) {
        disconnect(intent.get().session());
      }
      confirm(intent.get());
    }
    return session;
  }

  /**
   * The limit is found once for each boot: that takes a large call, and only a restart changes it.
   */
  private int textLimit(Boot boot) throws IOException {
    Optional<Integer> known = store.server().textLimit(boot.id());
    if (known.isPresent()) {
      return known.get();
    }
    int limit = access.textLimit(TEXT_CEILING);
    store.server().setTextLimit(boot.id(), limit);
    return limit;
  }

  /** Calls that were sent on a dropped connection may still run, until the server has ended it. */
  private void disconnect(int session) throws IOException {
    for (int tries = 0;
        kom.callUnless(Calls.disconnect(session), KomError.UNDEFINED_SESSION).isPresent();
        tries++) {
      if (tries == 1000) {
        throw new IOException(
            "lyskomd does not end the gateway's earlier session "
                + session
                + ", which may still be creating texts");
      }
    }
  }

  /** Matches what the gateway's person has written since the intent with the steps, in order. */
  private void confirm(ServerNotes.Intent intent) throws IOException {
    List<Steps.Step> open = new ArrayList<>(store.steps().unconfirmed());
    List<Steps.Step> made = new ArrayList<>();
    List<TextMapping.Entry> since = access.createdTexts(intent.person(), intent.createdFrom());
    Set<TextNo> recorded =
        since.isEmpty() ? Set.of() : store.steps().textsFrom(since.get(0).text());
    for (TextMapping.Entry created : since) {
      String digest = recorded.contains(created.text()) ? "" : digest(created.text());
      open.stream()
          .filter(step -> step.digest().equals(digest))
          .findFirst()
          .ifPresent(
              step -> {
                open.remove(step);
                made.add(step.made(created.text(), created.local()));
              });
    }
    store.atomically(
        () -> {
          made.forEach(store.steps()::put);
          store.steps().countBreak();
          store.server().clearIntent();
        });
    LOG.info(
        "resuming an interrupted import: {} texts had been created, and {} had not",
        made.size(),
        open.size());
  }

  /** Empty if the text is gone. */
  private String digest(TextNo text) throws IOException {
    Optional<TextStat> stat = access.text(text);
    Optional<Bytes> content = kom.callUnless(Calls.getText(text), KomError.NO_SUCH_TEXT);
    return stat.isPresent() && content.isPresent()
        ? Draft.digest(content.get(), stat.get().auxItems())
        : "";
  }
}
