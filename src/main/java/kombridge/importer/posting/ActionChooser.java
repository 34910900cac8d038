package kombridge.importer.posting;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import kombridge.importer.lookup.Snapshot;
import kombridge.importer.reading.ParsedMail;
import kombridge.importer.threads.ReplyLinks;
import kombridge.importer.threads.Threading;
import kombridge.importer.triage.MailTriage;
import kombridge.importer.triage.Policy;
import kombridge.importer.triage.TriageFacts;
import kombridge.importer.triage.Variant;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.store.Blob;
import kombridge.store.Entry;
import kombridge.store.HoldGround;
import kombridge.store.Index;
import kombridge.store.TidyForms;

/** Turns what {@link MailTriage} decides about a mail into the action that carries it out. */
public final class ActionChooser {
  private final TriageFacts facts;
  private final TextPreparer preparer;
  private final ReplyLinks links;
  private final Recorder recorder;
  private final Snapshot snapshot;

  public ActionChooser(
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

  /** The action for a letter in the gateway's own words. */
  ImportAction.NewTexts notice(Entry entry, Blob raw) throws IOException {
    snapshot.writable(entry.targets().get(0));
    try (InputStream in = raw.open()) {
      TextWriter writer = preparer.notice(entry, new String(in.readAllBytes(), UTF_8));
      return new ImportAction.NewTexts(
          writer, Optional.empty(), (main, time) -> recorder.imported(entry, main, writer, time));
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
      if (snapshot.mirror(target).filter(own -> own.list().posting().equals(list)).isPresent()) {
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
      return text.isEmpty()
          ? new ImportAction.StoreOnly(() -> recorder.echo(mail, own.echo()), false)
          : known(mail, text.get(), List.of(), time -> recorder.echo(mail, own.echo()));
    }
    if (decision instanceof MailTriage.Duplicate copy) {
      return known(
          mail,
          copy.text(),
          copy.added(),
          time -> recorder.duplicate(mail, copy.text(), copy.added(), time));
    }
    if (decision instanceof MailTriage.Diverted diverted) {
      // A mail that is set aside may stay in line for its one reader, ahead of the mail after it.
      return new ImportAction.StoreOnly(
          () -> recorder.diverted(entry, diverted.targets(), diverted.ruling()),
          diverted.ruling() instanceof Policy.SetAside);
    }
    if (decision instanceof MailTriage.Split split) {
      return new ImportAction.StoreOnly(() -> recorder.split(entry, split.groups()), true);
    }
    return create(mail, (MailTriage.New) decision);
  }

  private ImportAction.KnownText known(
      ParsedMail mail, TextNo text, List<ConfNo> added, Consumer<Instant> outcome) {
    Threading threading = links.threading(mail.names(), mail.entry().targets(), Optional.of(text));
    return new ImportAction.KnownText(text, added, threading, outcome);
  }

  private ImportAction create(ParsedMail mail, MailTriage.New decision) throws IOException {
    Optional<Threading.Tie> tie = links.parent(mail.names(), decision.conferences());
    Optional<TextNo> parent = tie.map(Threading.Tie::parent);
    Optional<TextWriter> prepared = preparer.mail(mail, decision, parent);
    if (prepared.isEmpty()) {
      Policy.Hold hold = new Policy.Hold(HoldGround.FILE_QUOTA, ConfNo.NONE);
      return carryOut(mail, new MailTriage.Diverted(mail.entry().targets(), hold));
    }
    TextWriter writer = prepared.get();
    Threading threading = links.threading(mail.names(), decision.conferences(), parent);
    Set<TextNo> reliedOn = writer.form().map(TidyForms.Form::reliedOn).orElse(Set.of());
    Variant variant = new Variant(decision.barredTypes(), writer.form().isPresent(), reliedOn);
    return new ImportAction.NewTexts(
        writer,
        Optional.of(threading),
        (main, time) -> {
          // The server may have refused the link to the parent.
          int rank = writer.parent().isPresent() ? tie.orElseThrow().rank() : Index.UNLINKED;
          String id = mail.mail().headers().messageId().orElse("");
          threading.recordMail(
              new Index.Known(
                  main, id, mail.fingerprint(), variant.column(), writer.parent(), rank));
          recorder.placed(mail, main, writer.targets());
          recorder.imported(mail.entry(), main, writer, time);
        });
  }
}
