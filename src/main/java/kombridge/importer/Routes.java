package kombridge.importer;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import kombridge.config.Conference;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.mime.Mail;
import kombridge.store.Served;

/** Looks up, in the server and in the store, the values that {@link Policy} judges by. */
final class Routes {
  private final ConferenceCache conferences;
  private final Served served;
  private final Posters posters;

  Routes(ConferenceCache conferences, Served served, Posters posters) {
    this.conferences = conferences;
    this.served = served;
    this.posters = posters;
  }

  /** The way of a mail to a conference's members. */
  Policy.Route find(ConfNo target, ParsedMail mail) throws IOException {
    try {
      List<Policy.Judge> judges = new ArrayList<>();
      for (ConfNo number :
          new LinkedHashSet<>(List.of(target, conferences.destination(target).number()))) {
        ConferenceRules rules = rules(conferences.conference(number).orElseThrow());
        Optional<ConfNo> deniedTo = rules.settings().deniedTo();
        judges.add(
            new Policy.Judge(
                rules,
                posters.standing(mail, number),
                deniedTo.isEmpty()
                    ? Optional.empty()
                    : Optional.of(aside(target, deniedTo.get()))));
      }
      return new Policy.Reaches(judges);
    } catch (Refusal refusal) {
      return blocked(target, refusal);
    }
  }

  /**
   * The way of a private reply to an author. The conference can still hold it, as spam for one, but
   * neither asks for a subscriber nor sends it to {@code denied-to}.
   */
  Policy.Route toAuthor(ConfNo mirrored, ConfNo author) throws IOException {
    try {
      List<Policy.Judge> judges = new ArrayList<>();
      for (Optional<ConfStat> judge :
          List.of(
              conferences.conference(mirrored),
              conferences.conference(author),
              Optional.of(conferences.destination(author)))) {
        if (judge.isPresent()) {
          judges.add(
              new Policy.Judge(rules(judge.get()), Policy.Standing.EXEMPT, Optional.empty()));
        }
      }
      return new Policy.Reaches(judges);
    } catch (Refusal refusal) {
      return blocked(author, refusal);
    }
  }

  /** The way to the reader that a forwarded mail has been given, whose policy has no say. */
  Policy.Verdict forwarded(ConfNo reader, Mail mail) throws IOException {
    return new Policy.Admit(reader, rules(conferences.writable(reader)).barredTypes(mail));
  }

  /** The way to the conference that gets what the target denies. */
  private Policy.Route aside(ConfNo target, ConfNo deniedTo) throws IOException {
    try {
      return new Policy.Reaches(
          List.of(
              new Policy.Judge(
                  rules(conferences.destination(deniedTo)),
                  Policy.Standing.STRANGER,
                  Optional.empty())));
    } catch (Refusal refusal) {
      return blocked(target, refusal);
    }
  }

  private static Policy.Route blocked(ConfNo target, Refusal refusal) {
    return new Policy.Blocked(target, refusal.words());
  }

  ConferenceRules rules(ConfStat conference) throws IOException {
    List<String> senders = new ArrayList<>();
    for (AuxItem item : conference.auxItems()) {
      // Anyone can put this item on any conference, so only a supervisor's counts.
      if (item.is(AuxTag.MX_ALLOW_ENVELOPE_SENDER_REGEXP)
          && conferences.access().supervises(item.creator(), conference)) {
        senders.add(item.data().text());
      }
    }
    List<String> types = conference.aux(AuxTag.ALLOWED_CONTENT_TYPE);
    return new ConferenceRules(
        served.get(conference.number()).orElseGet(() -> Conference.unnamed(conference.number())),
        conference.aux(AuxTag.MX_REFUSE_IMPORT),
        senders,
        types.isEmpty()
            ? AuxItem.texts(conferences.serverItems(), AuxTag.ALLOWED_CONTENT_TYPE)
            : types);
  }
}
