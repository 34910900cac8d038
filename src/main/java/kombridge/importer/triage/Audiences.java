package kombridge.importer.triage;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import kombridge.audience.MirroredMail;
import kombridge.audience.Speaker;
import kombridge.config.Conference;
import kombridge.config.OffList;
import kombridge.importer.lookup.Snapshot;
import kombridge.importer.reading.ParsedMail;
import kombridge.importer.threads.ReplyLinks;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.TextNo;
import kombridge.mirror.Mentions;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.ExportIds;
import kombridge.store.Store;

/** Looks up, in the server and in the store, the values that {@link MirroredMail} decides by. */
public final class Audiences {
  private final Store store;
  private final ReplyLinks links;
  private final Snapshot snapshot;

  public Audiences(Store store, Snapshot snapshot, ReplyLinks links) {
    this.store = store;
    this.snapshot = snapshot;
    this.links = links;
  }

  /** Who reads a mail that is addressed to the target, which has this list or redirects to it. */
  MirroredMail.Audience of(ParsedMail mail, ConfNo target, Snapshot.Mirror mirror)
      throws IOException {
    Entry entry = mail.entry();
    Conference settings = mirror.membership().conference();
    // A post that has been unwrapped or taken from a digest is never anything but a post.
    Speaker speaker =
        entry.handling().list().isEmpty()
            ? Speaker.of(
                mail.sent(),
                entry.envelope().sender(),
                mirror.list(),
                mail.cameViaListOf(mirror.number()))
            : new Speaker.Poster();
    boolean ordinary =
        speaker instanceof Speaker.Poster
            || (speaker instanceof Speaker.Correspondent
                && settings.offList() == OffList.CONFERENCE)
            || (entry.envelope().kind() == Envelope.Kind.ARCHIVE
                && !(speaker instanceof Speaker.Manager));
    if (ordinary) {
      return new MirroredMail.Members();
    }
    Optional<ConfStat> conference = snapshot.conference(mirror.number());
    Set<ConfNo> places =
        new HashSet<>(List.of(target, mirror.number(), snapshot.config().lyskom().person()));
    snapshot.reachable(target).ifPresent(destination -> places.add(destination.number()));
    Optional<TextNo> text = answered(mail, speaker, mirror.number(), places);
    return MirroredMail.decide(
        speaker,
        new MirroredMail.Facts(
            settings.offList(),
            places,
            conference.filter(ConfStat::open).isPresent(),
            conference.isEmpty() ? Optional.empty() : reader(conference.get().supervisor()),
            text.isEmpty() ? Optional.empty() : authorOf(text.get()),
            store
                .subscribers()
                .current(mirror.number(), mail.headers().fromAddress())
                .isPresent()));
  }

  /** Where mail for the conference goes. Its name is noted, for the log. */
  private Optional<ConfStat> reader(ConfNo number) throws IOException {
    Optional<ConfStat> reader = snapshot.reachable(number);
    reader.ifPresent(store.served()::noteName);
    return reader;
  }

  /** The exported text that the mail answers or reports on. */
  private Optional<TextNo> answered(
      ParsedMail mail, Speaker speaker, ConfNo mirrored, Set<ConfNo> places) throws IOException {
    if (speaker instanceof Speaker.Manager) {
      return Optional.empty();
    }
    ExportIds ids = snapshot.exportIds();
    Optional<TextNo> mentioned =
        speaker instanceof Speaker.Correspondent
            ? Optional.empty()
            : Mentions.ids(mail.sent()).stream()
                .flatMap(id -> ids.verified(id).stream())
                .findFirst();
    Optional<TextNo> text =
        mentioned.isPresent()
            ? mentioned
            : links.exportedAncestor(mail.names(), List.copyOf(places));
    // Many vacation programs repeat only the subject.
    return text.isEmpty() && speaker.equals(new Speaker.Responder(false))
        ? store.outbox().latestWithin(mirrored, mail.sent().subject())
        : text;
  }

  /**
   * Empty for a text that the gateway has imported. A reply can name one, since a mail without a
   * Message-ID is passed on under the ID of its text.
   */
  private Optional<MirroredMail.Answered> authorOf(TextNo text) throws IOException {
    ConfNo author = snapshot.access().authorOf(text);
    return author.equals(snapshot.config().lyskom().person())
        ? Optional.empty()
        : Optional.of(new MirroredMail.Answered(author, reader(author).map(ConfStat::number)));
  }
}
