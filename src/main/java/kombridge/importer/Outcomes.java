package kombridge.importer;

import static java.util.stream.Collectors.joining;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import kombridge.audience.MirroredMail;
import kombridge.config.FileErrors;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.mime.Content;
import kombridge.store.Blob;
import kombridge.store.Changes;
import kombridge.store.Chores;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.HoldGround;
import kombridge.store.Inbox;
import kombridge.store.Patience;
import kombridge.store.Spool;
import kombridge.store.Steps;
import kombridge.store.Store;
import kombridge.store.Tally;
import kombridge.store.Transactions;
import org.apiguardian.api.API;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Records, logs and counts what became of a mail in the inbox. Each method joins the transaction
 * that is open, and logs when that is on disk.
 */
@API(status = INTERNAL)
public final class Outcomes {
  private static final Logger LOG = LoggerFactory.getLogger(Outcomes.class);

  private final Transactions transactions;
  private final Inbox inbox;
  private final Steps steps;
  private final Chores chores;
  private final Spool spool;
  private final Tally tally;

  public Outcomes(Store store) {
    transactions = store.transactions();
    inbox = store.inbox();
    steps = store.steps();
    chores = store.chores();
    spool = store.spool();
    tally = store.tally();
  }

  /** Holds a mail, as {@link Entry.State#HELD} or as {@link Entry.State#FAILED}. */
  public void hold(Entry entry, Entry.State state, String reason) {
    inbox.move(entry.id(), state, reason);
    count(Tally.Event.HELD);
    transactions.afterCommit(() -> LOG.warn("{} held: {}", entry.label(), reason));
  }

  /** Holds a mail for some of its recipients, when the others have it already. */
  void holdByPolicy(Entry entry, List<ConfNo> targets, Policy.Hold hold) {
    // Importing an archive again must not hold each of its mails twice.
    if (entry.envelope().kind() == Envelope.Kind.ARCHIVE) {
      inbox
          .heldTwin(entry)
          .ifPresent(older -> inbox.drop(older.id(), "imported again as " + entry.label()));
    }
    inbox.retarget(entry.id(), targets);
    hold(entry, Entry.State.HELD, hold.reason());
    inbox.holdIn(entry.id(), hold.holder(), hold.ground());
    if (hold.asks()) {
      chores.add(Chores.Kind.MODERATE, entry.id(), hold.holder());
    }
  }

  /** Keeps a program's mail out of its conferences, and leaves the chore of acting on it. */
  void setAside(Entry entry, MailTriage.Aside decision) {
    ConfNo mirrored = decision.verdict().mirrored();
    MirroredMail.Aside audience = decision.verdict().audience();
    if (audience instanceof MirroredMail.Reader reader) {
      inbox.forward(entry.id(), reader.conference());
      log(
          "{} is no post, and goes to {} in place of conference {}",
          entry.label(),
          reader.conference(),
          mirrored);
    } else if (audience instanceof MirroredMail.Operator operator) {
      holdByPolicy(
          entry,
          decision.targets(),
          new Policy.Hold(HoldGround.NO_READER, mirrored, operator.reason()));
    } else {
      done(entry, "a bounce of mail from conference " + mirrored);
    }
    if (entry.envelope().kind() == Envelope.Kind.MAIL && !entry.passedOn()) {
      chores.add(Chores.Kind.LIST_NEWS, entry.id(), mirrored);
      inbox.markPassedOn(entry.id());
    }
  }

  /** Stores a digest's posts. The changes put them in line in its place, and finish it. */
  Changes unpack(Entry digest, List<Content> posts) throws IOException {
    List<Supplier<Long>> entries = new ArrayList<>();
    for (Content post : posts) {
      Blob raw = spool.write(post::writeTo);
      Entry.Summary summary = Intake.summary(Intake.outline(raw).headers());
      int position = entries.size() + 1;
      entries.add(() -> inbox.addFromDigest(digest, position, summary, raw));
    }
    return () -> {
      // The operator may have dropped it meanwhile.
      if (inbox.get(digest.id()).filter(now -> now.state().isPending()).isPresent()) {
        done(
            digest,
            "a digest, whose posts go on as "
                + entries.stream().map(entry -> Entry.label(entry.get())).collect(joining(" ")));
      }
    };
  }

  /** Finishes a mail that was for the gateway itself. */
  public void done(Entry entry, String what) {
    inbox.move(entry.id(), Entry.State.DONE, what);
    log("{} done: {}", entry.label(), what);
  }

  void imported(Entry entry, TextNo main, String details, Instant serverTime) {
    steps.finish(entry, main, "", serverTime);
    if (entry.mainText().equals(Optional.of(main))) {
      log("{} is whole as text {} after lyskomd's restart", entry.label(), main);
    } else {
      count(Tally.Event.IMPORTED);
      log("{} imported text={} {}", entry.label(), main, details);
    }
  }

  void duplicate(Entry entry, TextNo main, List<ConfNo> added, Instant serverTime) {
    String reason =
        "a duplicate of text "
            + main
            + (added.isEmpty() ? "" : ", which gained the recipients " + added);
    steps.finish(entry, main, reason, serverTime);
    count(Tally.Event.DUPLICATE);
    log("{} is {}", entry.label(), reason);
  }

  void takeAsRequest(Entry entry, Policy.Command command) {
    inbox.takeAsRequest(entry.id(), command.conference(), command.request());
    log("{} is only a command, and is taken as mail to +{}", entry.label(), command.request());
  }

  void notPassedOn(Entry entry, ConfNo conference, String reason) {
    log(
        "{} is not passed on to the subscribers of conference {}: {}",
        entry.label(),
        conference,
        reason);
  }

  void echo(Entry entry, Echoes.Echo echo) {
    String sign = echo.sign() + echo.text().map(text -> ", of text " + text).orElse("");
    inbox.move(
        entry.id(), Entry.State.DROPPED, "an echo of the gateway's own mail, by its " + sign);
    count(Tally.Event.ECHO);
    log("{} is an echo, by its {}", entry.label(), sign);
  }

  /** Leaves the first group of recipients to the entry, and gives each other group a new one. */
  void split(Entry entry, List<List<ConfNo>> groups) {
    inbox.retarget(entry.id(), groups.get(0));
    for (List<ConfNo> group : groups.subList(1, groups.size())) {
      log("{} goes on as {} to={}", entry.label(), Entry.label(inbox.split(entry, group)), group);
    }
  }

  /** Leaves a mail that has failed in line for another try, or holds it after the last. */
  void failed(Entry entry, Throwable cause, Patience.Next next) {
    boolean expected = cause instanceof IOException;
    String reason = FileErrors.ofWork(cause);
    if (next == Patience.Next.RETRY) {
      inbox.countFailure(entry.id(), reason);
      return;
    }
    hold(entry, Entry.State.FAILED, reason);
    if (!expected) {
      transactions.afterCommit(() -> LOG.error("{} met an internal error", entry.label(), cause));
    }
  }

  private void count(Tally.Event event) {
    transactions.afterCommit(() -> tally.add(event));
  }

  private void log(String pattern, Object... arguments) {
    transactions.afterCommit(() -> LOG.info(pattern, arguments));
  }
}
