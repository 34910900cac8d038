package kombridge.importer.reading;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import kombridge.importer.lookup.Snapshot;
import kombridge.kom.ConfNo;
import kombridge.mime.Content;
import kombridge.mime.Headers;
import kombridge.mime.Mail;
import kombridge.mirror.ListAddress;
import kombridge.mirror.Post;
import kombridge.store.Entry;
import kombridge.store.Envelope;

/**
 * A mail in the inbox, with the names by which replies and copies of it are recognised.
 *
 * @param sent the mail as it came, which the policy judges
 * @param mail what its texts show: the same, but with what its list did to it undone
 * @param fingerprints under which a copy may be known; the first is the one that is stored
 * @param posts the mails in it, if it is its list's digest
 * @param via the mirrored conferences whose lists it has come through
 */
public record ParsedMail(
    Entry entry,
    Mail sent,
    Mail mail,
    ThreadNames names,
    List<String> fingerprints,
    List<Content> posts,
    List<Snapshot.Mirror> via) {

  /** A mail that is shown as it came. */
  static ParsedMail of(Entry entry, Mail mail) throws IOException {
    String place = archivePlace(entry);
    String own = Fingerprint.of(mail, place);
    boolean digestedPatch = entry.handling().fromDigest() && mail.origin().asProse().isPresent();
    return new ParsedMail(
        entry,
        mail,
        mail,
        ThreadNames.of(mail.headers()),
        digestedPatch ? List.of(own, Fingerprint.inPlainDigest(mail, place)) : List.of(own),
        List.of(),
        List.of());
  }

  /** What stands in a fingerprint for the headers that name a mail. Empty outside an archive. */
  public static String archivePlace(Entry entry) {
    return entry.envelope().place().map(Envelope.Place::text).orElse("");
  }

  ParsedMail through(List<Snapshot.Mirror> mirrors) {
    return new ParsedMail(entry, sent, mail, names, fingerprints, posts, mirrors);
  }

  /**
   * The same mail, shown as its author sent it. It stays known by the fingerprint that it had as it
   * came. A wrapped post has both the wrapper's Message-ID and its own, and replies may use either.
   */
  ParsedMail restored(Post post, ListAddress list) throws IOException {
    String shown = Fingerprint.of(post.shown(), archivePlace(entry));
    List<String> all = new ArrayList<>(fingerprints);
    all.add(post.wrapped() ? 0 : 1, shown);
    return new ParsedMail(
        entry.from(list.posting()),
        sent,
        post.shown(),
        ThreadNames.of(post.shown().headers()).alsoCalled(names.own()),
        List.copyOf(all),
        posts,
        via);
  }

  ParsedMail asDigest(List<Content> found, ListAddress list) {
    return new ParsedMail(entry.from(list.posting()), sent, mail, names, fingerprints, found, via);
  }

  /** Empty for a mail that is never a duplicate. */
  public String fingerprint() {
    return fingerprints.get(0);
  }

  /** The headers that it came with. */
  public Headers headers() {
    return sent.headers();
  }

  /** What the policy judges: the headers that it came with, and the content that is shown. */
  public Mail judged() {
    return mail.with(sent.headers(), mail.body(), mail.parts());
  }

  public boolean cameViaListOf(ConfNo conference) {
    return via.stream().anyMatch(mirror -> mirror.number().equals(conference));
  }
}
