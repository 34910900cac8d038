package kombridge.importer.recovery;

import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.net.ProtocolException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongFunction;
import kombridge.importer.lookup.ServerSession;
import kombridge.kom.Access;
import kombridge.kom.Boot;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.TextNo;
import kombridge.store.Changes;
import kombridge.store.Entry;
import kombridge.store.Inbox;
import kombridge.store.Index;
import kombridge.store.Outcomes;
import kombridge.store.Steps;
import kombridge.store.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** After a new boot of lyskomd, puts in line again the mail that a crash may have undone. */
public final class CrashRepair {
  private static final Logger LOG = LoggerFactory.getLogger(CrashRepair.class);

  private static final int PAGE = 500;

  private final Store store;
  private final Inbox inbox;
  private final Steps steps;
  private final Index index;
  private final Outcomes outcomes;
  private final ModeratorsWork moderators;

  public CrashRepair(Store store, Outcomes outcomes, ModeratorsWork moderators) {
    this.store = store;
    this.inbox = store.inbox();
    this.steps = store.steps();
    this.index = store.index();
    this.outcomes = outcomes;
    this.moderators = moderators;
  }

  /** Does nothing if this boot has been checked already. If it is broken off, it can start over. */
  public void run(ServerSession session) throws IOException {
    Boot boot = session.boot();
    if (store.server().checkedBoot().equals(Optional.of(boot.id()))) {
      return;
    }
    Connection kom = session.kom();
    CrashTriage.Loaded database =
        new CrashTriage.Loaded(
            boot.saved(), kom.call(Calls.getNextCreated(store.config().lyskom().person())));
    Instant saveHeard = store.server().saveHeard();
    LongFunction<List<Steps.Exposed>> pages =
        after -> steps.exposed(saveHeard, boot.saved(), database.nextCreated(), after, PAGE);
    for (List<Steps.Exposed> page = pages.apply(0);
        !page.isEmpty();
        page = pages.apply(page.get(page.size() - 1).entry().id())) {
      List<Changes> changes = new ArrayList<>();
      for (Steps.Exposed mail : page) {
        changes.add(repair(mail, database, kom));
      }
      store.atomically(Changes.all(changes));
    }
    moderators.redo(kom, boot);
    store.atomically(
        () -> {
          store.server().setCheckedBoot(boot.id());
          store.server().noteSave();
        });
  }

  private Changes repair(Steps.Exposed mail, CrashTriage.Loaded database, Connection kom)
      throws IOException {
    List<CrashTriage.Made> texts = textsOf(mail.entry(), kom);
    if (texts.isEmpty()) {
      return lacksRecipient(mail.entry(), new Access(kom))
          ? () -> crossPostAgain(mail.entry().id(), mail.entry().mainText().orElseThrow())
          : Changes.NONE;
    }
    Steps.Step first = texts.get(0).step();
    CrashTriage.Remedy remedy = CrashTriage.remedy(mail, texts, takenOut(number(first)), database);
    if (remedy instanceof CrashTriage.Redo redo) {
      return redo(mail.entry(), redo, redo.missing().contains(first));
    }
    return remedy instanceof CrashTriage.Doubt doubt ? hold(mail.entry(), doubt) : Changes.NONE;
  }

  private List<CrashTriage.Made> textsOf(Entry entry, Connection kom) throws IOException {
    List<CrashTriage.Made> texts = new ArrayList<>();
    for (Steps.Step step : steps.of(entry.id())) {
      if (step.text().isPresent()) {
        // The first byte tells that a text exists. Its status may be too large to read.
        boolean exists =
            kom.callUnless(Calls.getTextStart(number(step), 0), KomError.NO_SUCH_TEXT).isPresent();
        texts.add(new CrashTriage.Made(step, index.isDeleted(number(step)), exists));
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

  /** Whether an earlier copy's text has lost a conference that this duplicate added to it. */
  private boolean lacksRecipient(Entry entry, Access access) throws IOException {
    List<ConfNo> given =
        entry.mainText().filter(main -> !index.isDeleted(main)).stream()
            .flatMap(main -> index.placements(main).stream())
            .filter(placement -> placement.entry() == entry.id() && !placement.removed())
            .map(Index.Placement::conference)
            .toList();
    try {
      return !given.isEmpty()
          && access
              .text(entry.mainText().orElseThrow())
              .filter(text -> !text.recipients().containsAll(given))
              .isPresent();
    } catch (ProtocolException e) {
      return true;
    }
  }

  private void crossPostAgain(long duplicate, TextNo main) {
    if (inbox.get(duplicate).filter(entry -> entry.state() == Entry.State.DONE).isPresent()) {
      index.unplace(main, duplicate);
      inbox.move(
          duplicate,
          Entry.State.WAITING,
          "lyskomd has lost the recipients that this mail added to text " + main);
    }
  }

  private Changes redo(Entry entry, CrashTriage.Redo redo, boolean fromTheStart) {
    return () -> {
      redo.missing().forEach(step -> steps.put(step.unmade()));
      for (Steps.Step step : redo.missing()) {
        index.placements(number(step)).stream()
            .filter(placement -> placement.entry() != entry.id() && !placement.removed())
            .forEach(placement -> crossPostAgain(placement.entry(), number(step)));
      }
      index.forget(redo.missing().stream().map(CrashRepair::number).toList());
      // A mail that is held for a failure stays held, but now knows which texts it lacks.
      if (entry.state() != Entry.State.FAILED) {
        inbox.retarget(entry.id(), redo.targets());
        inbox.move(
            entry.id(),
            fromTheStart ? Entry.State.WAITING : Entry.State.POSTING,
            "lyskomd has been restarted, and may have lost some or all of this mail");
        if (!redo.missing().isEmpty()) {
          TextNo lost = number(redo.missing().get(0));
          store.afterCommit(
              () ->
                  LOG.warn("{} is imported again: lyskomd has lost text {}", entry.label(), lost));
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
              + " is gone after a restart of lyskomd: a crash may have lost it, or a moderator may"
              + " have removed it; to import the mail again, run kombridge queue release "
              + entry.label());
    };
  }

  private static TextNo number(Steps.Step step) {
    return step.text().orElseThrow();
  }
}
