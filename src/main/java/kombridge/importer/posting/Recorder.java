package kombridge.importer.posting;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import kombridge.audience.MirroredMail;
import kombridge.importer.reading.ParsedMail;
import kombridge.importer.reading.StoredMail;
import kombridge.importer.triage.Authors;
import kombridge.importer.triage.Copies;
import kombridge.importer.triage.Echoes;
import kombridge.importer.triage.Policy;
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
import kombridge.store.Mirrors;
import kombridge.store.Outcomes;
import kombridge.store.Store;
import kombridge.store.Tally;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Records, logs and counts what a batch has done with each mail. Each method joins the transaction
 * that is open, and logs when that is on disk.
 */
public final class Recorder {
  private static final Logger LOG = LoggerFactory.getLogger(Recorder.class);

  private final Store store;
  private final Inbox inbox;
  private final Outcomes outcomes;
  private final Authors authors;

  public Recorder(Store store, Outcomes outcomes, Authors authors) {
    this.store = store;
    this.inbox = store.inbox();
    this.outcomes = outcomes;
    this.authors = authors;
  }

  /** Records a ruling that keeps the mail out of these of its targets. */
  void diverted(Entry entry, List<ConfNo> targets, Policy.Ruling ruling) {
    if (ruling instanceof Policy.Hold hold) {
      holdByPolicy(entry, targets, hold);
    } else if (ruling instanceof Policy.Command command) {
      inbox.takeAsRequest(entry.id(), command.conference(), command.request());
      // A bounce's request has the subscriber's signature, which the log must not show.
      String request = new Envelope.Asked(command.request()).name();
      log(
          "{} is {}, not a post: it is handled as mail to the list's +{} address",
          entry.label(),
          command.bounce() ? "a bounce" : "only a command",
          request);
    } else {
      setAside(entry, targets, (Policy.SetAside) ruling);
    }
  }

  private void holdByPolicy(Entry entry, List<ConfNo> targets, Policy.Hold hold) {
    // Importing an archive again must not hold each of its mails twice.
    if (entry.envelope().kind() == Envelope.Kind.ARCHIVE) {
      String reason = "replaced by " + entry.label() + ", the same mail from a later import";
      inbox.heldTwin(entry).ifPresent(older -> inbox.drop(older.id(), reason));
    }
    inbox.retarget(entry.id(), targets);
    outcomes.hold(entry, Entry.State.HELD, hold.reason());
    inbox.holdIn(entry.id(), hold.holder(), hold.ground());
    if (hold.asks()) {
      store.chores().add(Chores.Kind.MODERATE, entry.id(), hold.holder());
    }
  }

  /** Keeps a program's mail out of its conferences, and leaves the chore of acting on it. */
  private void setAside(Entry entry, List<ConfNo> targets, Policy.SetAside ruling) {
    ConfNo mirrored = ruling.mirrored();
    MirroredMail.Aside audience = ruling.audience();
    if (audience instanceof MirroredMail.Reader reader) {
      inbox.forward(entry.id(), reader.conference());
      log(
          "{} is a notice, a bounce or an automatic reply, not a post: it goes to conference {} in"
              + " place of conference {}",
          entry.label(),
          reader.conference(),
          mirrored);
    } else if (audience instanceof MirroredMail.Operator operator) {
      holdByPolicy(
          entry, targets, new Policy.Hold(HoldGround.NO_READER, mirrored, operator.reason()));
    } else {
      outcomes.done(entry, "a bounce of mail that conference " + mirrored + " sent to its list");
    }
    if (isFresh(entry)) {
      store.chores().add(Chores.Kind.LIST_NEWS, entry.id(), mirrored);
      inbox.markPassedOn(entry.id());
    }
  }

  /** Stores a digest's posts. The changes put them in line in its place, and finish it. */
  Changes unpack(Entry digest, List<Content> posts) throws IOException {
    List<Supplier<Long>> entries = new ArrayList<>();
    for (Content post : posts) {
      Blob raw = store.spool().write(post::writeTo);
      Entry.Summary summary = StoredMail.summary(StoredMail.outline(raw).headers());
      int position = entries.size() + 1;
      entries.add(() -> inbox.addFromDigest(digest, position, summary, raw));
    }
    return () -> {
      // The operator may have dropped it meanwhile.
      if (inbox.get(digest.id()).filter(now -> now.state().isPending()).isPresent()) {
        outcomes.done(
            digest,
            "a digest, whose posts are imported one by one as "
                + entries.stream().map(entry -> Entry.label(entry.get())).collect(joining(" ")));
      }
    };
  }

  void imported(Entry entry, TextNo main, TextWriter writer, Instant serverTime) {
    store.steps().finish(entry, main, "", serverTime);
    if (entry.mainText().equals(Optional.of(main))) {
      log("{} was checked after lyskomd's restart: its text {} is complete", entry.label(), main);
    } else {
      count(Tally.Event.IMPORTED);
      String link = writer.parent().map(parent -> " comment-to=" + parent).orElse("");
      log(
          "{} imported text={} to={} parts={}{}",
          entry.label(),
          main,
          writer.targets(),
          writer.size() - 1,
          link);
    }
  }

  void duplicate(ParsedMail mail, TextNo main, List<ConfNo> added, Instant serverTime) {
    Entry entry = mail.entry();
    place(mail, main, added);
    String reason =
        "a duplicate of text "
            + main
            + (added.isEmpty() ? "" : ", which gained the recipients " + added);
    store.steps().finish(entry, main, reason, serverTime);
    count(Tally.Event.DUPLICATE);
    log("{} is {}", entry.label(), reason);
  }

  /** Drops an echo, and notes that its text has come back from the lists that it came through. */
  void echo(ParsedMail mail, Echoes.Echo echo) {
    Entry entry = mail.entry();
    if (echo.text().isPresent()) {
      mail.via()
          .forEach(
              mirror -> mirror.membership().noteFate(echo.text().get(), Mirrors.Fate.CAME_BACK));
      noteMembership(mail);
    }

    String reason =
        "an echo"
            + echo.text().map(text -> " of text " + text).orElse("")
            + ": the gateway's own mail has come back, recognised by its "
            + echo.sign();
    inbox.move(entry.id(), Entry.State.DROPPED, reason);
    count(Tally.Event.ECHO);
    log("{} is {}", entry.label(), reason);
  }

  /** Leaves the first group of recipients to the entry, and gives each other group a new one. */
  void split(Entry entry, List<List<ConfNo>> groups) {
    inbox.retarget(entry.id(), groups.get(0));
    for (List<ConfNo> group : groups.subList(1, groups.size())) {
      String copy = Entry.label(inbox.split(entry, group));
      log("{} is handled separately for some conferences, as {} to={}", entry.label(), copy, group);
    }
  }

  /** Forgets a text that is gone, so that its mail is no longer a duplicate. */
  void forget(TextNo text) {
    store.index().forget(List.of(text));
  }

  /** Records a mail that has become new texts in these conferences. */
  void placed(ParsedMail mail, TextNo main, List<ConfNo> conferences) {
    if (store.config().keep().originals().isPresent()) {
      store.originals().add(main, mail.entry(), mail.mail().headers().fromAddress());
    }
    place(mail, main, conferences);
  }

  /** Records that the mail now stands in these conferences, and has it passed on if it is to be. */
  private void place(ParsedMail mail, TextNo main, List<ConfNo> conferences) {
    Entry entry = mail.entry();
    if (entry.handling().fromDigest()) {
      mail.headers()
          .messageId()
          .ifPresent(id -> store.index().addAlias(Copies.IN_DIGEST + id, main));
    }
    noteMembership(mail);
    for (ConfNo conference : conferences) {
      store.index().addPlacement(main, conference, entry.id(), mail.cameViaListOf(conference));
      if (isFresh(entry) && authors.hasSubscribers(conference)) {
        Optional<String> objection = authors.whyNotPassedOn(mail, conference);
        if (objection.isEmpty()) {
          store.chores().add(Chores.Kind.PASS_ON, entry.id(), conference);
        } else {
          log(
              "{} is not passed on to the subscribers of conference {}: {}",
              entry.label(),
              conference,
              objection.get());
        }
      }
    }
  }

  /** Mail from an archive, or that is imported again, says nothing of the membership now. */
  private static void noteMembership(ParsedMail mail) {
    Entry entry = mail.entry();
    String sender = entry.envelope().sender();
    if (isFresh(entry) && !entry.released()) {
      mail.via().stream()
          .filter(mirror -> mirror.list().sent(sender))
          .forEach(mirror -> mirror.membership().notePost(sender));
    }
  }

  /** Whether it came as mail, and no earlier try has left its chores. */
  private static boolean isFresh(Entry entry) {
    return entry.envelope().kind() == Envelope.Kind.MAIL && !entry.passedOn();
  }

  private void count(Tally.Event event) {
    store.afterCommit(() -> store.tally().add(event));
  }

  private void log(String pattern, Object... arguments) {
    store.afterCommit(() -> LOG.info(pattern, arguments));
  }
}
