package kombridge.lists;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import kombridge.importer.Intake;
import kombridge.importer.Verdicts;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.KomException;
import kombridge.kom.Link;
import kombridge.mime.Mail;
import kombridge.mime.Plain;
import kombridge.mime.Robots;
import kombridge.store.Chores;
import kombridge.store.Delivery;
import kombridge.store.Entry;
import kombridge.store.Store;
import kombridge.store.StoreException;
import org.slf4j.LoggerFactory;

/** Does the chores that the importer and the exporter leave, each in one transaction. */
public final class Clerk {
  private static final int MODERATION_LETTERS_AN_HOUR = 10;
  private static final int EXCERPT = 1500;

  private final Store store;
  private final Link link;

  public Clerk(Store store, Link link) {
    this.store = store;
    this.link = link;
  }

  /**
   * Does all that can be done now, and so returns false. A chore that needs lyskomd waits for it,
   * and blocks nothing.
   */
  public boolean step() {
    for (List<Chores.Chore> page = store.chores().after(0);
        !page.isEmpty();
        page = store.chores().after(page.get(page.size() - 1).id())) {
      page.forEach(this::attempt);
    }
    return false;
  }

  private void attempt(Chores.Chore chore) {
    try {
      complete(chore, prepare(chore));
    } catch (StoreException e) {
      throw e;
    } catch (IOException | RuntimeException | StackOverflowError | OutOfMemoryError e) {
      if (e instanceof IOException
          && (link.current().isEmpty()
              || (e instanceof KomException refusal && refusal.error().temporary()))) {
        return;
      }
      LoggerFactory.getLogger(Clerk.class).error("{} could not be done", chore, e);
      complete(
          chore,
          () ->
              store
                  .inbox()
                  .get(chore.about())
                  .filter(entry -> chore.kind() == Chores.Kind.REQUEST)
                  .ifPresent(
                      entry -> Verdicts.hold(store, entry, Entry.State.FAILED, e.toString())));
    }
  }

  private void complete(Chores.Chore chore, Runnable changes) {
    store.atomically(
        () -> {
          changes.run();
          store.chores().remove(chore);
        });
  }

  private Runnable prepare(Chores.Chore chore) throws IOException {
    if (chore.kind() == Chores.Kind.FAILED || chore.kind() == Chores.Kind.GAVE_UP) {
      Delivery delivery = store.outbox().get(chore.about()).orElse(null);
      Bounces bounces = new Bounces(store, link);
      // A relay that is down for days is no fault of the subscriber's.
      return delivery == null
          ? () -> {}
          : delivery.subscriber() != 0 && chore.kind() == Chores.Kind.FAILED
              ? bounces.score(delivery.subscriber(), delivery.reason())
              : bounces.report(delivery, delivery.reason());
    }
    Entry entry =
        store
            .inbox()
            .get(chore.about())
            .filter(found -> found.state() != Entry.State.DROPPED)
            .orElse(null);
    return entry == null
        ? () -> {}
        : switch (chore.kind()) {
          case REQUEST -> new ControlMail(store, link).prepare(entry);
          case PASS_ON -> PassOn.prepare(store, entry, chore.conference());
          default -> moderate(entry, chore.conference());
        };
  }

  private Runnable moderate(Entry entry, ConfNo number) throws IOException {
    Optional<ConfStat> conference = new Access(link.get()).conference(number);
    Mail mail = Intake.read(store.inbox().raw(entry), store.config());
    return () ->
        conference
            .filter(found -> !Robots.isAutomatic(mail.headers(), entry.envelope().sender()))
            .ifPresent(
                found ->
                    new Notices(store)
                        .letter(
                            found.supervisor(),
                            "held " + number,
                            MODERATION_LETTERS_AN_HOUR,
                            Phrase.MODERATE.in(
                                store.config(),
                                found.name(),
                                entry.summary().author(),
                                entry.label(),
                                entry.summary().subject(),
                                Plain.shorten(mail.body(), EXCERPT))));
  }
}
