package kombridge.importer;

import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import kombridge.kom.Access;
import kombridge.kom.Boot;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.TextNo;
import kombridge.store.Changes;
import kombridge.store.Entry;
import kombridge.store.Inbox;
import kombridge.store.Index;
import kombridge.store.ServerNotes;
import kombridge.store.Steps;
import kombridge.store.Transactions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** After a new boot of lyskomd, puts in line again the mail that a crash may have undone. */
final class CrashRepair {
  private static final Logger LOG = LoggerFactory.getLogger(CrashRepair.class);

  private final Transactions transactions;
  private final ServerNotes notes;
  private final Inbox inbox;
  private final Steps steps;
  private final Index index;
  private final Outcomes outcomes;

  CrashRepair(
      Transactions transactions,
      ServerNotes notes,
      Inbox inbox,
      Steps steps,
      Index index,
      Outcomes outcomes) {
    this.transactions = transactions;
    this.notes = notes;
    this.inbox = inbox;
    this.steps = steps;
    this.index = index;
    this.outcomes = outcomes;
  }

  /** Does nothing if this boot has been checked already. */
  void run(ServerSession session, ConfNo gateway, ModeratorsWork moderators) throws IOException {
    Boot boot = session.boot();
    if (notes.checkedBoot().equals(Optional.of(boot.id()))) {
      return;
    }
    Connection kom = session.kom();
    CrashTriage.Loaded database =
        new CrashTriage.Loaded(boot.saved(), kom.call(Calls.getNextCreated(gateway)));
    List<Changes> changes = new ArrayList<>();
    Set<TextNo> lost = new HashSet<>();
    for (Steps.Exposed mail :
        steps.exposed(notes.saveHeard(), boot.saved(), database.nextCreated())) {
      List<CrashTriage.Made> texts = textsOf(mail.entry(), new Access(kom));
      if (texts.isEmpty()) {
        mail.entry()
            .mainText()
            .filter(main -> CrashTriage.isRecent(mail, database) || lost.contains(main))
            .ifPresent(main -> changes.add(crossPostAgain(mail.entry(), main)));
        continue;
      }
      Steps.Step first = texts.get(0).step();
      CrashTriage.Remedy remedy =
          CrashTriage.remedy(mail, texts, takenOut(number(first)), database);
      if (remedy instanceof CrashTriage.Redo redo) {
        redo.missing().forEach(step -> lost.add(number(step)));
        changes.add(redo(mail.entry(), redo, redo.missing().contains(first)));
      } else if (remedy instanceof CrashTriage.Doubt doubt) {
        changes.add(hold(mail.entry(), doubt));
      }
    }
    changes.add(moderators.redo(kom));
    transactions.atomically(
        Changes.all(changes)
            .and(
                () -> {
                  index.forget(lost);
                  notes.setCheckedBoot(boot.id());
                  notes.noteSave();
                }));
  }

  private List<CrashTriage.Made> textsOf(Entry entry, Access access) throws IOException {
    List<CrashTriage.Made> texts = new ArrayList<>();
    for (Steps.Step step : steps.of(entry.id())) {
      if (step.text().isPresent()) {
        texts.add(
            new CrashTriage.Made(
                step, index.isDeleted(number(step)), access.text(number(step)).isPresent()));
      }
    }
    return texts;
  }

  private Set<ConfNo> takenOut(TextNo main) {
    return index.placements(main).stream()
        .filter(Index.Placement::removed)
        .map(Index.Placement::conference)
        .collect(toSet());
  }

  /** A duplicate made no text of its own, but may have given its conferences to another's. */
  private Changes crossPostAgain(Entry entry, TextNo main) {
    boolean placed =
        entry.state() == Entry.State.DONE
            && !index.isDeleted(main)
            && index.placements(main).stream()
                .anyMatch(placement -> placement.entry() == entry.id() && !placement.removed());
    return !placed
        ? Changes.NONE
        : () -> {
          index.unplace(main, entry.id());
          inbox.move(entry.id(), Entry.State.WAITING, "lyskomd may have lost its recipients");
        };
  }

  private Changes redo(Entry entry, CrashTriage.Redo redo, boolean fromTheStart) {
    return () -> {
      redo.missing().forEach(step -> steps.put(step.unmade()));
      // A mail that is held for a failure stays held, but now knows which texts it lacks.
      if (entry.state() != Entry.State.FAILED) {
        inbox.retarget(entry.id(), redo.targets());
        inbox.move(
            entry.id(),
            fromTheStart ? Entry.State.WAITING : Entry.State.POSTING,
            "lyskomd has been restarted");
        if (!redo.missing().isEmpty()) {
          transactions.afterCommit(
              () ->
                  LOG.warn(
                      "{} is imported again: lyskomd has lost text {}",
                      entry.label(),
                      number(redo.missing().get(0))));
        }
      }
    };
  }

  /** The texts stay in the index, so that another copy of the mail does not bring them back. */
  private Changes hold(Entry entry, CrashTriage.Doubt doubt) {
    return () -> {
      doubt.missing().forEach(step -> steps.put(step.unmade()));
      outcomes.hold(
          entry,
          Entry.State.FAILED,
          "text "
              + number(doubt.missing().get(0))
              + " is gone, and a moderator may have removed it; release the mail to import it"
              + " again");
    };
  }

  private static TextNo number(Steps.Step step) {
    return step.text().orElseThrow();
  }
}
