package kombridge.importer;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import kombridge.audience.MirroredMail;
import kombridge.audience.Speaker;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.config.OffList;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.mirror.Mentions;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.ExportIds;
import kombridge.store.Outbox;
import kombridge.store.Subscribers;

/** Looks up, in the server and in the store, the values that {@link MirroredMail} decides by. */
final class Audiences {
  private final Config config;
  private final ConferenceCache conferences;
  private final ReplyLinks links;
  private final ExportIds ids;
  private final Subscribers subscribers;
  private final Outbox outbox;

  Audiences(
      Config config,
      ConferenceCache conferences,
      ReplyLinks links,
      ExportIds ids,
      Subscribers subscribers,
      Outbox outbox) {
    this.config = config;
    this.conferences = conferences;
    this.links = links;
    this.ids = ids;
    this.subscribers = subscribers;
    this.outbox = outbox;
  }

  /** Who reads a mail that is addressed to the target, which has this list or redirects to it. */
  MirroredMail.Audience of(ParsedMail mail, ConfNo target, MirrorCache.Mirror mirror)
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
    Optional<ConfStat> conference = conferences.conference(mirror.number());
    Set<ConfNo> places = new HashSet<>(List.of(target, mirror.number(), config.lyskom().person()));
    conferences.reachable(target).ifPresent(destination -> places.add(destination.number()));
    Optional<TextNo> text = answered(mail, speaker, mirror.number(), places);
    return MirroredMail.decide(
        speaker,
        new MirroredMail.Facts(
            settings.offList(),
            places,
            conference.filter(ConfStat::open).isPresent(),
            conference.isEmpty()
                ? Optional.empty()
                : conferences.reachable(conference.get().supervisor()),
            text.isEmpty() ? Optional.empty() : authorOf(text.get()),
            subscribers.current(mirror.number(), mail.headers().fromAddress()).isPresent()));
  }

  /** The exported text that the mail answers or reports on. */
  private Optional<TextNo> answered(
      ParsedMail mail, Speaker speaker, ConfNo mirrored, Set<ConfNo> places) throws IOException {
    if (speaker instanceof Speaker.Manager) {
      return Optional.empty();
    }
    Optional<TextNo> mentioned =
        speaker instanceof Speaker.Correspondent
            ? Optional.empty()
            : Mentions.ids(mail.sent()).stream()
                .flatMap(id -> ids.verified(id).stream())
                .findFirst();
    Optional<TextNo> text =
        mentioned.isPresent()
            ? mentioned
            : links.exportedAncestor(mail.names(), List.copyOf(places), config, conferences);
    // Many vacation programs repeat only the subject.
    return text.isEmpty() && speaker.equals(new Speaker.Responder(false))
        ? outbox.latestWithin(mirrored, mail.sent().subject())
        : text;
  }

  /** Empty for a text of the gateway's own: mail without an ID is passed on under its text's. */
  private Optional<MirroredMail.Answered> authorOf(TextNo text) throws IOException {
    ConfNo author = conferences.access().text(text).map(TextStat::author).orElse(ConfNo.NONE);
    return author.equals(config.lyskom().person())
        ? Optional.empty()
        : Optional.of(
            new MirroredMail.Answered(author, conferences.reachable(author).map(ConfStat::number)));
  }
}
