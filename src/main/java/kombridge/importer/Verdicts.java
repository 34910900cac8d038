package kombridge.importer;

import kombridge.store.Entry;
import kombridge.store.Store;
import kombridge.store.Tally;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Records, logs and counts the mail that does not become a text. */
public final class Verdicts {
  private static final Logger LOG = LoggerFactory.getLogger(Verdicts.class);

  private Verdicts() {}

  /** Holds a mail, as {@link Entry.State#HELD} or as {@link Entry.State#FAILED}. */
  public static void hold(Store store, Entry entry, Entry.State state, String reason) {
    store.inbox().move(entry.id(), state, reason);
    store.afterCommit(
        () -> {
          store.tally().add(Tally.Event.HELD);
          LOG.warn("{} held: {}", entry.label(), reason);
        });
  }

  static void echo(Store store, Entry entry, String sign) {
    store
        .inbox()
        .move(entry.id(), Entry.State.DROPPED, "an echo of the gateway's own mail, by its " + sign);
    store.afterCommit(
        () -> {
          store.tally().add(Tally.Event.ECHO);
          LOG.info("{} is an echo, by its {}", entry.label(), sign);
        });
  }
}
