package kombridge.importer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.store.Blob;
import kombridge.store.Changes;
import kombridge.store.Entry;
import kombridge.store.HoldGround;

/** Turns what {@link MailTriage} decides about a mail into the action that carries it out. */
final class ActionChooser {
  private final TriageFacts facts;
  private final TextPreparer preparer;
  private final ReplyLinks links;
  private final Recorder recorder;
  private final Snapshot snapshot;

  ActionChooser(
      Snapshot snapshot,
      TriageFacts facts,
      TextPreparer preparer,
      ReplyLinks links,
      Recorder recorder) {
    this.snapshot = snapshot;
    this.facts = facts;
    this.preparer = preparer;
    this.links = links;
    this.recorder = recorder;
  }

  /** Holds a mail that cannot be imported. */
  ImportAction giveUp(Entry entry, String reason) {
    return new ImportAction.StoreOnly(() -> recorder.giveUp(entry, reason), false);
  }

  /** The action for a letter in the gateway's own words. */
  NewTexts notice(Entry entry, Blob raw) throws IOException {
    snapshot.writable(entry.targets().get(0));
    try (InputStream in = raw.open()) {
      return new NewTexts(
          entry,
          preparer.notice(entry, new String(in.readAllBytes(), UTF_8)),
          Optional.empty(),
          links,
          recorder);
    }
  }

  ImportAction mail(ParsedMail mail) throws IOException {
    Entry entry = mail.entry();
    if (preparer.hasBegun(entry)) {
      return create(mail, facts.resumed(mail));
    }
    // A mail that is released after its text was found gone is wanted again.
    Optional<TextNo> former = entry.released() ? entry.mainText() : Optional.empty();
    if (former.isPresent() && snapshot.access().text(former.get()).isEmpty()) {
      recorder.forget(former.get());
    }
    // What a list has done is undone only for the conference that mirrors that list.
    Optional<ConfNo> own = entry.targets().size() > 1 ? undoneFor(mail) : Optional.empty();
    if (own.isPresent()) {
      List<ConfNo> others =
          entry.targets().stream().filter(target -> !target.equals(own.get())).toList();
      return carryOut(mail, new MailTriage.Split(List.of(List.of(own.get()), others)));
    }
    MailTriage.Decision decision = MailTriage.decide(facts.gather(mail));
    return !mail.posts().isEmpty() && admitsToTarget(entry, decision)
        ? new ImportAction.StoreOnly(recorder.unpack(entry, mail.posts()), true)
        : carryOut(mail, decision);
  }

  /** The first of the mail's targets that mirrors the list whose changes to it have been undone. */
  private Optional<ConfNo> undoneFor(ParsedMail mail) throws IOException {
    String list = mail.entry().handling().list();
    for (ConfNo target : list.isEmpty() ? List.<ConfNo>of() : mail.entry().targets()) {
      if (snapshot
          .mirror(target)
          .filter(mirror -> mirror.list().posting().equals(list))
          .isPresent()) {
        return Optional.of(target);
      }
    }
    return Optional.empty();
  }

  /** A digest that is held, known already, or sent to {@code denied-to} stays in one piece. */
  private boolean admitsToTarget(Entry entry, MailTriage.Decision decision) throws IOException {
    List<ConfNo> admitted =
        decision instanceof MailTriage.New fresh
            ? fresh.conferences()
            : decision instanceof MailTriage.Duplicate copy ? copy.added() : List.of();
    return snapshot
        .reachable(entry.targets().get(0))
        .filter(found -> admitted.contains(found.number()))
        .isPresent();
  }

  private ImportAction carryOut(ParsedMail mail, MailTriage.Decision decision) throws IOException {
    Entry entry = mail.entry();
    if (decision instanceof MailTriage.Own own) {
      Optional<TextNo> text = own.echo().text();
      Changes record = () -> recorder.echo(entry, own.echo());
      return text.isEmpty()
          ? new ImportAction.StoreOnly(record, false)
          : new KnownText(
              mail,
              text.get(),
              List.of(),
              links,
              serverTime -> {
                recorder.cameBack(mail, text.get());
                record.run();
              });
    }
    if (decision instanceof MailTriage.Duplicate copy) {
      return new KnownText(
          mail,
          copy.text(),
          copy.added(),
          links,
          serverTime -> {
            recorder.placed(mail, copy.text(), copy.added());
            recorder.duplicate(entry, copy.text(), copy.added(), serverTime);
          });
    }
    if (decision instanceof MailTriage.Held held) {
      return new ImportAction.StoreOnly(
          () -> recorder.holdByPolicy(entry, held.targets(), held.hold()), false);
    }
    if (decision instanceof MailTriage.Aside aside) {
      return new ImportAction.StoreOnly(() -> recorder.setAside(entry, aside), true);
    }
    if (decision instanceof MailTriage.Requesting requesting) {
      return new ImportAction.StoreOnly(
          () -> recorder.takeAsRequest(entry, requesting.command()), false);
    }
    if (decision instanceof MailTriage.Split split) {
      return new ImportAction.StoreOnly(() -> recorder.split(entry, split.groups()), true);
    }
    return create(mail, (MailTriage.New) decision);
  }

  private ImportAction create(ParsedMail mail, MailTriage.New decision) throws IOException {
    List<ConfNo> targets = decision.conferences();
    Optional<ReplyLinks.Tie> tie = links.parent(mail.names(), targets);
    Optional<TextNo> parent = tie.map(ReplyLinks.Tie::parent);
    Optional<TextPreparer.Planned> planned = preparer.mail(mail, decision, parent);
    if (planned.isEmpty()) {
      return carryOut(
          mail,
          new MailTriage.Held(
              mail.entry().targets(), new Policy.Hold(HoldGround.FILE_QUOTA, ConfNo.NONE)));
    }
    NewTexts.Threading threading =
        new NewTexts.Threading(
            mail, planned.get().variant(), tie, links.adoptions(mail.names(), targets, parent));
    return new NewTexts(
        mail.entry(), planned.get().writer(), Optional.of(threading), links, recorder);
  }
}
