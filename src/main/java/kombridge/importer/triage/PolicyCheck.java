package kombridge.importer.triage;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import kombridge.audience.MirroredMail;
import kombridge.importer.lookup.Snapshot;
import kombridge.importer.lookup.Unwritable;
import kombridge.importer.reading.ParsedMail;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.HoldGround;
import kombridge.store.Served;

/**
 * Gets the ruling on a mail for one target. It finds who the mail's audience is, and looks up the
 * values that {@link Policy} judges by.
 */
public final class PolicyCheck {
  private final Served served;
  private final Snapshot snapshot;
  private final Audiences audiences;
  private final Authors authors;
  private final Guesses guesses;

  public PolicyCheck(
      Served served, Snapshot snapshot, Audiences audiences, Authors authors, Guesses guesses) {
    this.served = served;
    this.snapshot = snapshot;
    this.audiences = audiences;
    this.authors = authors;
    this.guesses = guesses;
  }

  Policy.Ruling ruling(ParsedMail mail, ConfNo target) throws IOException {
    Entry entry = mail.entry();
    if (entry.envelope().kind() == Envelope.Kind.FORWARDED) {
      // The reader's own policy has no say about a mail that has been forwarded to it.
      return new Policy.Admit(target, barredTypes(target, mail));
    }
    Optional<Policy.Ruling> report = guesses.report(mail, target);
    if (report.isPresent()) {
      return report.get();
    }
    Optional<Snapshot.Mirror> mirror = snapshot.mirror(target);
    if (mirror.isPresent()) {
      ConfNo mirrored = mirror.get().number();
      MirroredMail.Audience audience = audiences.of(mail, target, mirror.get());
      if (audience instanceof MirroredMail.Aside aside) {
        return new Policy.SetAside(mirrored, aside);
      }
      if (audience instanceof MirroredMail.Author author) {
        return Policy.judge(entry, mail.judged(), toAuthor(mirrored, author.person()));
      }
      if (audience instanceof MirroredMail.Anonymous
          && !entry.handling().waived().contains(mirrored)) {
        return new Policy.Hold(HoldGround.REPLY_TO_NOBODY, mirrored);
      }
    }
    return guesses.review(mail, target, Policy.judge(entry, mail.judged(), find(target, mail)));
  }

  /** The types of the mail's files that the conference does not allow. */
  Set<String> barredTypes(ConfNo conference, ParsedMail mail) throws IOException {
    return rules(snapshot.writable(conference)).barredTypes(mail.mail());
  }

  /** The conferences that judge a mail to a conference's members. */
  private Policy.Route find(ConfNo target, ParsedMail mail) throws IOException {
    try {
      List<Policy.Judge> judges = new ArrayList<>();
      for (ConfNo number :
          new LinkedHashSet<>(List.of(target, snapshot.destination(target).number()))) {
        ConferenceRules rules = rules(snapshot.conference(number).orElseThrow());
        Optional<ConfNo> deniedTo = rules.settings().deniedTo();
        Optional<Policy.Route> denied =
            deniedTo.isEmpty() ? Optional.empty() : Optional.of(aside(target, deniedTo.get()));
        judges.add(new Policy.Judge(rules, authors.standing(mail, number), denied));
      }
      return new Policy.Reaches(judges);
    } catch (Unwritable e) {
      return new Policy.Blocked(target, e.words());
    }
  }

  /**
   * The conferences that judge a private reply to an author. The conference can still hold it, as
   * spam for one, but neither asks for a subscriber nor sends it to {@code denied-to}.
   */
  private Policy.Route toAuthor(ConfNo mirrored, ConfNo author) throws IOException {
    try {
      List<Policy.Judge> judges = new ArrayList<>();
      for (ConfNo number : List.of(mirrored, author, snapshot.destination(author).number())) {
        Optional<ConfStat> judge = snapshot.conference(number);
        if (judge.isPresent()) {
          judges.add(plainJudge(judge.get()));
        }
      }
      return new Policy.Reaches(judges);
    } catch (Unwritable e) {
      return new Policy.Blocked(author, e.words());
    }
  }

  /** The conference that gets the mail which the target denies. */
  private Policy.Route aside(ConfNo target, ConfNo deniedTo) throws IOException {
    try {
      return new Policy.Reaches(List.of(plainJudge(snapshot.destination(deniedTo))));
    } catch (Unwritable e) {
      return new Policy.Blocked(target, e.words());
    }
  }

  /** A judge that does not ask who the author is, and sends nothing to {@code denied-to}. */
  private Policy.Judge plainJudge(ConfStat conference) throws IOException {
    return new Policy.Judge(rules(conference), Policy.Standing.EXEMPT, Optional.empty());
  }

  private ConferenceRules rules(ConfStat conference) throws IOException {
    List<String> senders = new ArrayList<>();
    for (AuxItem item : conference.auxItems()) {
      // Anyone can put this item on any conference, so only a supervisor's counts.
      if (item.is(AuxTag.MX_ALLOW_ENVELOPE_SENDER_REGEXP)
          && snapshot.access().supervises(item.creator(), conference)) {
        senders.add(item.data().text());
      }
    }
    List<String> types = conference.aux(AuxTag.ALLOWED_CONTENT_TYPE);
    return new ConferenceRules(
        served.orUnnamed(conference.number()),
        conference.aux(AuxTag.MX_REFUSE_IMPORT),
        senders,
        types.isEmpty()
            ? AuxItem.texts(snapshot.serverItems(), AuxTag.ALLOWED_CONTENT_TYPE)
            : types);
  }
}
