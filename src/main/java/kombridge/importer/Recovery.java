package kombridge.importer;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import kombridge.kom.Access;
import kombridge.kom.Boot;
import kombridge.kom.Bytes;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.TextMapping;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.store.Entry;
import kombridge.store.Index;
import kombridge.store.ServerNotes;
import kombridge.store.Steps;
import kombridge.store.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings the store in line with the server on each new connection, before any new mail: it finds
 * the texts that a broken connection made, and puts in line again what a crash of the server undid.
 */
final class Recovery {
  /** What holds for as long as the connection lasts. */
  record Footing(Boot boot, int session, int textLimit) {}

  private enum Fate {
    THERE,
    LOST,
    DELETED,
    UNKNOWN
  }

  private static final Logger LOG = LoggerFactory.getLogger(Recovery.class);

  /** Larger texts are not made even if the server takes them: a text is held whole in memory. */
  private static final int TEXT_CEILING = 4 << 20;

  private final Store store;
  private final Connection kom;
  private final Access access;

  Recovery(Store store, Connection kom) {
    this.store = store;
    this.kom = kom;
    this.access = new Access(kom);
  }

  Footing run() throws IOException {
    Boot boot = kom.call(Calls.getBoottimeInfo());
    Footing footing = new Footing(boot, kom.call(Calls.whoAmI()), textLimit(boot));
    Optional<ServerNotes.Intent> intent = store.server().intent();
    if (intent.isPresent()) {
      if (intent.get().boot().equals(footing.boot().id())
          && intent.get().session() != footing.session()) {
        disconnect(intent.get().session());
      }
      confirm(intent.get());
    }
    if (!store.server().checkedBoot().equals(Optional.of(footing.boot().id()))) {
      checkBoot(footing.boot());
    }
    return footing;
  }

  /** Asking takes a large call, and the server reads its settings only when it starts. */
  private int textLimit(Boot boot) throws IOException {
    Optional<Integer> known = store.server().textLimit(boot.id());
    if (known.isPresent()) {
      return known.get();
    }
    int limit = access.textLimit(TEXT_CEILING);
    store.server().setTextLimit(boot.id(), limit);
    return limit;
  }

  /**
   * Calls that were sent on a dropped connection may still run, until the server has let go of it.
   */
  private void disconnect(int session) throws IOException {
    for (int tries = 0;
        kom.callUnless(Calls.disconnect(session), KomError.UNDEFINED_SESSION).isPresent();
        tries++) {
      if (tries == 1000) {
        throw new IOException("lyskomd keeps the gateway's former session " + session);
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
    for (TextMapping.Entry created :
        since.stream().filter(entry -> !recorded.contains(entry.text())).toList()) {
      Optional<TextStat> stat = access.text(created.text());
      Optional<Bytes> content =
          kom.callUnless(Calls.getText(created.text()), KomError.NO_SUCH_TEXT);
      String digest =
          stat.isPresent() && content.isPresent()
              ? PlannedText.digest(content.get(), stat.get().auxItems())
              : "";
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
        "picked up after a break: {} texts had been created, {} had not", made.size(), open.size());
  }

  private void checkBoot(Boot boot) throws IOException {
    int nextCreated = kom.call(Calls.getNextCreated(store.config().lyskom().person()));
    List<Runnable> changes = new ArrayList<>();
    Set<TextNo> gone = new HashSet<>();
    for (Steps.Exposed mail :
        store.steps().exposed(store.server().saveHeard(), boot.saved(), nextCreated)) {
      Map<Steps.Step, Fate> fates = new LinkedHashMap<>();
      for (Steps.Step step : store.steps().of(mail.entry().id())) {
        if (step.text().isPresent()) {
          fates.put(step, fate(step, mail, boot, nextCreated));
        }
      }
      boolean recent = !mail.ended().isBefore(boot.saved());
      if (fates.isEmpty()) {
        mail.entry()
            .mainText()
            .filter(main -> recent || gone.contains(main))
            .ifPresent(main -> addRecipientsAgain(mail.entry(), main, changes));
      } else if (fates.values().iterator().next() != Fate.DELETED) {
        redo(mail.entry(), fates, recent, gone, changes);
      }
    }
    for (TextNo deleted : store.index().recentlyDeleted()) {
      if (kom.callUnless(Calls.deleteText(deleted), KomError.NO_SUCH_TEXT, KomError.NOT_AUTHOR)
          .isPresent()) {
        LOG.warn(
            "text {} was deleted before lyskomd stopped, came back, and is deleted again", deleted);
      } else {
        changes.add(() -> store.index().noteLasting(deleted));
      }
    }
    store.atomically(
        () -> {
          changes.forEach(Runnable::run);
          store.index().forget(gone);
          store.server().setCheckedBoot(boot.id());
          store.server().noteSave();
        });
  }

  /** The server numbers each person's texts, so one past the last that it has was never saved. */
  private Fate fate(Steps.Step step, Steps.Exposed mail, Boot boot, int nextCreated)
      throws IOException {
    TextNo text = step.text().orElseThrow();
    if (store.index().isDeleted(text)) {
      return Fate.DELETED;
    }
    if (access.text(text).isPresent()) {
      return Fate.THERE;
    }
    if (step.createdNo() >= nextCreated || mail.began().isAfter(boot.saved())) {
      return Fate.LOST;
    }
    return mail.saved() ? Fate.DELETED : Fate.UNKNOWN;
  }

  private void addRecipientsAgain(Entry entry, TextNo main, List<Runnable> changes) {
    if (entry.state() == Entry.State.DONE
        && !store.index().isDeleted(main)
        && store.index().placements(main).stream()
            .anyMatch(placement -> placement.entry() == entry.id() && !placement.removed())) {
      changes.add(
          () -> {
            store.index().unplace(main, entry.id());
            store
                .inbox()
                .move(entry.id(), Entry.State.WAITING, "lyskomd may have lost its recipients");
          });
    }
  }

  private void redo(
      Entry entry,
      Map<Steps.Step, Fate> fates,
      boolean recent,
      Set<TextNo> gone,
      List<Runnable> changes) {
    Steps.Step first = fates.keySet().iterator().next();
    TextNo main = first.text().orElseThrow();
    List<Steps.Step> missing =
        fates.keySet().stream()
            .filter(step -> fates.get(step) == Fate.LOST || fates.get(step) == Fate.UNKNOWN)
            .toList();
    List<ConfNo> targets = new ArrayList<>(entry.targets());
    store.index().placements(main).stream()
        .filter(Index.Placement::removed)
        .forEach(placement -> targets.remove(placement.conference()));
    boolean doubtful =
        fates.containsValue(Fate.UNKNOWN) || (targets.isEmpty() && !missing.isEmpty());
    // A doubtful text stays in the index, so that another copy of the mail does not bring it back.
    missing.stream().filter(step -> !doubtful).forEach(step -> gone.add(step.text().orElseThrow()));
    changes.add(
        () -> {
          missing.forEach(step -> store.steps().put(step.unmade()));
          if (doubtful) {
            Verdicts.hold(
                store,
                entry,
                Entry.State.FAILED,
                "text "
                    + missing.get(0).text().orElseThrow()
                    + " is gone, and a moderator may have removed it; release the mail to import it"
                    + " again");
          } else if ((recent || !missing.isEmpty())
              && !targets.isEmpty()
              && entry.state() != Entry.State.FAILED) {
            store.inbox().retarget(entry.id(), targets);
            store
                .inbox()
                .move(
                    entry.id(),
                    missing.contains(first) ? Entry.State.WAITING : Entry.State.POSTING,
                    "lyskomd has been restarted");
            if (!missing.isEmpty()) {
              store.afterCommit(
                  () ->
                      LOG.warn(
                          "{} is imported again: lyskomd has lost text {}",
                          entry.label(),
                          missing.get(0).text().orElseThrow()));
            }
          }
        });
  }
}
