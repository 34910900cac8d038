package kombridge.lists;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import kombridge.bounces.FailedDeliveries;
import kombridge.config.FileErrors;
import kombridge.kom.ConfNo;
import kombridge.kom.Link;
import kombridge.store.Changes;
import kombridge.store.Chores;
import kombridge.store.Entry;
import kombridge.store.InHand;
import kombridge.store.Patience;
import kombridge.store.Store;
import kombridge.store.StoreException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Does each chore that the importer and the exporter have left in the store, in one transaction. A
 * chore that must wait for lyskomd or the relay stays, and does not hold up the others.
 */
final class ChoreRunner {
  private static final Logger LOG = LoggerFactory.getLogger(ChoreRunner.class);

  /** The work for a chore about a mail in the inbox. */
  interface AboutMail {
    Changes prepare(Entry entry, ConfNo conference) throws IOException;
  }

  private final Store store;
  private final Link link;
  private final Map<Chores.Kind, AboutMail> aboutMail;
  private final Supplier<FailedDeliveries> aboutDeliveries;

  ChoreRunner(
      Store store,
      Link link,
      Map<Chores.Kind, AboutMail> aboutMail,
      Supplier<FailedDeliveries> aboutDeliveries) {
    this.store = store;
    this.link = link;
    this.aboutMail = aboutMail;
    this.aboutDeliveries = aboutDeliveries;
  }

  void tryAll() {
    store.served().refresh();
    FailedDeliveries failures = aboutDeliveries.get();
    for (List<Chores.Chore> page = store.chores().after(0);
        !page.isEmpty();
        page = store.chores().after(page.get(page.size() - 1).id())) {
      page.forEach(chore -> attempt(chore, failures));
    }
  }

  private void attempt(Chores.Chore chore, FailedDeliveries failures) {
    InHand inHand = store.inHand();
    try {
      inHand.during(
          InHand.Job.CHORE,
          chore.id(),
          () -> {
            prepare(chore, failures).ifPresent(changes -> complete(chore, changes));
            return true;
          });
    } catch (StoreException e) {
      throw e;
    } catch (IOException | RuntimeException | StackOverflowError e) {
      if (Patience.CHORE.after(e, link.current().isPresent(), 0, 0) == Patience.Next.GIVE_UP) {
        setAside(chore, e);
      }
    }
  }

  /** Empty if the chore must wait. */
  private Optional<Changes> prepare(Chores.Chore chore, FailedDeliveries failures)
      throws IOException {
    AboutMail work = aboutMail.get(chore.kind());
    if (work == null) {
      return failures.prepare(chore);
    }
    Optional<Entry> entry =
        store.inbox().get(chore.about()).filter(found -> found.state() != Entry.State.DROPPED);
    return Optional.of(
        entry.isEmpty() ? Changes.NONE : work.prepare(entry.get(), chore.conference()));
  }

  /** A request's own mail is held. Any other chore stays in the queue, with its reason. */
  private void setAside(Chores.Chore chore, Throwable cause) {
    String reason = FileErrors.ofWork(cause);
    if (chore.kind() == Chores.Kind.REQUEST) {
      Optional<Entry> request = store.inbox().get(chore.about());
      complete(
          chore,
          () ->
              request.ifPresent(entry -> store.outcomes().hold(entry, Entry.State.FAILED, reason)));
    } else {
      Chores.SetAside aside = store.chores().setAside(chore, reason);
      LOG.warn("{} has failed, and task {} is set aside: {}", aside.what(), aside.label(), reason);
    }
    if (!(cause instanceof IOException)) {
      LOG.error("task C{} met an internal error", chore.id(), cause);
    }
  }

  private void complete(Chores.Chore chore, Changes changes) {
    store.atomically(changes.and(() -> store.chores().remove(chore)));
  }
}
