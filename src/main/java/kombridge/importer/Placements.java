package kombridge.importer;

import java.util.List;
import java.util.Optional;
import kombridge.config.Conference;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.store.Chores;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.Index;
import kombridge.store.Mirrors;
import kombridge.store.Served;

/** Which conferences have a mail already, and the record of a mail's coming to a conference. */
final class Placements {
  /** Before a Message-ID, it makes the name of a text that came in a digest. */
  private static final String IN_DIGEST = "digest:";

  private final Index index;
  private final Served served;
  private final Posters posters;
  private final Chores chores;
  private final Outcomes outcomes;

  Placements(Index index, Served served, Posters posters, Chores chores, Outcomes outcomes) {
    this.outcomes = outcomes;
    this.index = index;
    this.served = served;
    this.posters = posters;
    this.chores = chores;
  }

  /**
   * The text that the mail is, or was, in this conference. A reply to all reaches a mirrored
   * conference twice, once as the list has altered it, so for such a pair the Message-ID is enough.
   * The same holds for a post that comes both alone and in a digest.
   */
  Optional<TextNo> copyIn(ConfNo conference, ParsedMail mail, List<Index.Known> copies) {
    Optional<TextNo> same =
        copies.stream()
            .map(Index.Known::text)
            .filter(text -> placement(text, conference).isPresent())
            .findFirst();
    if (same.isPresent()) {
      return same;
    }
    boolean mirrored = served.get(conference).flatMap(Conference::list).isPresent();
    boolean fromDigest = mail.entry().handling().fromDigest();
    boolean viaList = mail.cameViaListOf(conference);
    boolean listsCopy =
        !mail.via().isEmpty() || mail.entry().envelope().kind() == Envelope.Kind.ARCHIVE;
    for (String id : mail.names().own().stream().filter(name -> name.startsWith("<")).toList()) {
      List<TextNo> digested = listsCopy ? index.named(IN_DIGEST + id) : List.of();
      for (TextNo text : mirrored || fromDigest ? index.named(id) : digested) {
        if (placement(text, conference)
            .filter(placed -> fromDigest || digested.contains(text) || placed.viaList() != viaList)
            .isPresent()) {
          return Optional.of(text);
        }
      }
    }
    return Optional.empty();
  }

  /** The conferences that the gateway has put a text in, whether or not it is still there. */
  List<ConfNo> conferencesOf(TextNo text) {
    return index.placements(text).stream().map(Index.Placement::conference).toList();
  }

  /** Forgets a text that is gone, so that its mail is no longer a duplicate. */
  void forget(TextNo text) {
    index.forget(List.of(text));
  }

  /** Records that the mail now stands in these conferences, and has it passed on if it is to be. */
  void record(ParsedMail mail, TextNo main, List<ConfNo> conferences) {
    Entry entry = mail.entry();
    if (entry.handling().fromDigest()) {
      mail.headers().messageId().ifPresent(id -> index.addAlias(IN_DIGEST + id, main));
    }
    noteMembership(mail);
    for (ConfNo conference : conferences) {
      index.addPlacement(main, conference, entry.id(), mail.cameViaListOf(conference));
      if (entry.envelope().kind() == Envelope.Kind.MAIL
          && !entry.passedOn()
          && posters.hasSubscribers(conference)) {
        Optional<String> objection = posters.whyNotPassedOn(mail, conference);
        if (objection.isEmpty()) {
          chores.add(Chores.Kind.PASS_ON, entry.id(), conference);
        } else {
          outcomes.notPassedOn(entry, conference, objection.get());
        }
      }
    }
  }

  /** Records that an exported text has come back from the lists that the mail came through. */
  void recordEcho(ParsedMail mail, TextNo text) {
    mail.via().forEach(mirror -> mirror.membership().noteFate(text, Mirrors.Fate.CAME_BACK));
    noteMembership(mail);
  }

  /** Mail from an archive, or that is imported again, says nothing of the membership now. */
  private static void noteMembership(ParsedMail mail) {
    Entry entry = mail.entry();
    String sender = entry.envelope().sender();
    if (entry.envelope().kind() == Envelope.Kind.MAIL && !entry.passedOn() && !entry.released()) {
      mail.via().stream()
          .filter(mirror -> mirror.list().sent(sender))
          .forEach(mirror -> mirror.membership().notePost(sender));
    }
  }

  private Optional<Index.Placement> placement(TextNo text, ConfNo conference) {
    return index.placements(text).stream()
        .filter(placement -> placement.conference().equals(conference))
        .findFirst();
  }
}
