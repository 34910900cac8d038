package kombridge.importer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import kombridge.config.Config;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.store.Blob;
import kombridge.store.Changes;
import kombridge.store.Entry;
import kombridge.store.HoldGround;

/** Turns what {@link MailTriage} decides about a mail into the action that carries it out. */
final class ActionChooser {
  private final Config config;
  private final ConferenceCache conferences;
  private final MailParser parser;
  private final Routes routes;
  private final TriageFacts facts;
  private final TextWriters writers;
  private final ReplyLinks links;
  private final Placements placements;
  private final Outcomes outcomes;

  ActionChooser(
      Config config,
      ConferenceCache conferences,
      MailParser parser,
      Routes routes,
      TriageFacts facts,
      TextWriters writers,
      ReplyLinks links,
      Placements placements,
      Outcomes outcomes) {
    this.config = config;
    this.conferences = conferences;
    this.parser = parser;
    this.routes = routes;
    this.facts = facts;
    this.writers = writers;
    this.links = links;
    this.placements = placements;
    this.outcomes = outcomes;
  }

  ParsedMail parse(ParsedMail asItCame) throws IOException {
    return parser.parse(asItCame);
  }

  /** Holds a mail that cannot be imported. */
  ImportAction giveUp(Entry entry, String reason) {
    return new ImportAction.StoreOnly(
        () -> outcomes.hold(entry, Entry.State.FAILED, reason), false);
  }

  /** The action for a letter in the gateway's own words. */
  NewTexts notice(Entry entry, Blob raw) throws IOException {
    conferences.writable(entry.targets().get(0));
    try (InputStream in = raw.open()) {
      return new NewTexts(
          entry,
          writers.notice(entry, new String(in.readAllBytes(), UTF_8)),
          Optional.empty(),
          links,
          placements,
          outcomes);
    }
  }

  ImportAction mail(ParsedMail mail) throws IOException {
    Entry entry = mail.entry();
    if (writers.hasBegun(entry)) {
      // What has become texts in part is finished where it is, whatever the policy says now.
      for (ConfNo target : entry.targets()) {
        conferences.writable(target);
      }
      ConferenceRules rules = routes.rules(conferences.writable(entry.targets().get(0)));
      return create(mail, new MailTriage.New(entry.targets(), rules.barredTypes(mail.mail())));
    }
    // A mail that is released after its text was found gone is wanted again.
    Optional<TextNo> former = entry.released() ? entry.mainText() : Optional.empty();
    if (former.isPresent() && conferences.access().text(former.get()).isEmpty()) {
      placements.forget(former.get());
    }
    // What a list has done is undone only for the conference that mirrors that list.
    Optional<ConfNo> own = entry.targets().size() > 1 ? parser.undoneFor(mail) : Optional.empty();
    if (own.isPresent()) {
      List<ConfNo> others =
          entry.targets().stream().filter(target -> !target.equals(own.get())).toList();
      return carryOut(mail, new MailTriage.Split(List.of(List.of(own.get()), others)));
    }
    MailTriage.Decision decision = MailTriage.decide(facts.gather(mail));
    return !mail.posts().isEmpty() && admitsToTarget(entry, decision)
        ? new ImportAction.StoreOnly(outcomes.unpack(entry, mail.posts()), true)
        : carryOut(mail, decision);
  }

  /** A digest that is held, known already, or sent to {@code denied-to} stays in one piece. */
  private boolean admitsToTarget(Entry entry, MailTriage.Decision decision) throws IOException {
    List<ConfNo> admitted =
        decision instanceof MailTriage.New fresh
            ? fresh.conferences()
            : decision instanceof MailTriage.Duplicate copy ? copy.added() : List.of();
    return conferences
        .reachable(entry.targets().get(0))
        .filter(found -> admitted.contains(found.number()))
        .isPresent();
  }

  private ImportAction carryOut(ParsedMail mail, MailTriage.Decision decision) throws IOException {
    Entry entry = mail.entry();
    if (decision instanceof MailTriage.Own own) {
      Optional<TextNo> text = own.echo().text();
      Changes record = () -> outcomes.echo(entry, own.echo());
      return text.isEmpty()
          ? new ImportAction.StoreOnly(record, false)
          : new KnownText(
              mail,
              text.get(),
              List.of(),
              links,
              serverTime -> {
                placements.recordEcho(mail, text.get());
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
            placements.record(mail, copy.text(), copy.added());
            outcomes.duplicate(entry, copy.text(), copy.added(), serverTime);
          });
    }
    if (decision instanceof MailTriage.Held held) {
      return new ImportAction.StoreOnly(
          () -> outcomes.holdByPolicy(entry, held.targets(), held.hold()), false);
    }
    if (decision instanceof MailTriage.Aside aside) {
      return new ImportAction.StoreOnly(() -> outcomes.setAside(entry, aside), true);
    }
    if (decision instanceof MailTriage.Requesting requesting) {
      return new ImportAction.StoreOnly(
          () -> outcomes.takeAsRequest(entry, requesting.command()), false);
    }
    if (decision instanceof MailTriage.Split split) {
      return new ImportAction.StoreOnly(() -> outcomes.split(entry, split.groups()), true);
    }
    return create(mail, (MailTriage.New) decision);
  }

  private ImportAction create(ParsedMail mail, MailTriage.New decision) throws IOException {
    List<ConfNo> targets = decision.conferences();
    Optional<ReplyLinks.Tie> tie = links.parent(mail.names(), targets, config, conferences);
    Optional<TextNo> parent = tie.map(ReplyLinks.Tie::parent);
    Optional<TextWriters.Planned> planned = writers.mail(mail, decision, parent);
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
        mail.entry(), planned.get().writer(), Optional.of(threading), links, placements, outcomes);
  }
}
