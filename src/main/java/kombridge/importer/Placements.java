package kombridge.importer;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.config.Conference;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.mime.Robots;
import kombridge.store.Chores;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.Index;
import kombridge.store.Served;
import kombridge.store.Subscribers;

/** Which conferences have a mail already, and the record of a mail's coming to a conference. */
final class Placements {
  private final Index index;
  private final Served served;
  private final Subscribers subscribers;
  private final Chores chores;

  Placements(Index index, Served served, Subscribers subscribers, Chores chores) {
    this.index = index;
    this.served = served;
    this.subscribers = subscribers;
    this.chores = chores;
  }

  /** The main texts of earlier copies of the mail, in any conference. */
  List<Index.Known> copies(ParsedMail mail) {
    return Stream.of(mail.fingerprint().whole(), mail.fingerprint().loose())
        .flatMap(fingerprint -> index.withFingerprint(fingerprint).stream())
        .toList();
  }

  /**
   * The text that the mail is, or was, in this conference. A reply to all reaches a mirrored
   * conference twice, once as the list has altered it, so for such a pair the Message-ID is enough.
   */
  Optional<TextNo> copyIn(ConfNo conference, ParsedMail mail, List<Index.Known> copies) {
    Optional<TextNo> same =
        copies.stream()
            .map(Index.Known::text)
            .filter(text -> placement(text, conference).isPresent())
            .findFirst();
    if (same.isPresent() || served.get(conference).flatMap(Conference::list).isEmpty()) {
      return same;
    }
    return mail.names().own().stream()
        .filter(name -> name.startsWith("<"))
        .flatMap(id -> index.named(id).stream())
        .filter(
            text ->
                placement(text, conference)
                    .filter(placed -> placed.viaList() != cameViaList(mail, conference))
                    .isPresent())
        .findFirst();
  }

  /** The conferences that the gateway has put a text in, whether or not it is still there. */
  List<ConfNo> conferencesOf(TextNo text) {
    return index.placements(text).stream().map(Index.Placement::conference).toList();
  }

  /** Forgets a text that is gone, so that its mail is no longer a duplicate. */
  void forget(TextNo text) {
    index.forget(List.of(text));
  }

  /** Records that the mail now stands in these conferences, and has a subscriber's passed on. */
  void record(ParsedMail mail, TextNo main, List<ConfNo> conferences) {
    Entry entry = mail.entry();
    for (ConfNo conference : conferences) {
      index.addPlacement(main, conference, entry.id(), cameViaList(mail, conference));
      if (entry.envelope().kind() == Envelope.Kind.MAIL
          && !entry.passedOn()
          && served.get(conference).filter(Conference::passOn).isPresent()
          && subscribers.current(conference, entry.summary().author()).isPresent()
          && !Robots.isAutomatic(mail.headers(), entry.envelope().sender())) {
        chores.add(Chores.Kind.PASS_ON, entry.id(), conference);
      }
    }
  }

  private Optional<Index.Placement> placement(TextNo text, ConfNo conference) {
    return index.placements(text).stream()
        .filter(placement -> placement.conference().equals(conference))
        .findFirst();
  }

  private boolean cameViaList(ParsedMail mail, ConfNo conference) {
    return served
        .get(conference)
        .filter(found -> ListHeaders.cameViaList(mail.headers(), found))
        .isPresent();
  }
}
