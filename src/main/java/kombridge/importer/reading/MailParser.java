package kombridge.importer.reading;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import kombridge.importer.lookup.Snapshot;
import kombridge.kom.ConfNo;
import kombridge.mime.Content;
import kombridge.mime.Mail;
import kombridge.mirror.Digests;
import kombridge.mirror.ListAddress;
import kombridge.mirror.Post;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.Inbox;

/**
 * Finds the lists that a mail has come through, and undoes what they did to it. Anyone can write a
 * list's headers, so that is done only if the envelope sender is the list's, and for the operator's
 * archives.
 */
public final class MailParser {
  private final Inbox inbox;
  private final Snapshot snapshot;

  public MailParser(Inbox inbox, Snapshot snapshot) {
    this.inbox = inbox;
    this.snapshot = snapshot;
  }

  ParsedMail parse(ParsedMail asItCame) throws IOException {
    Entry entry = asItCame.entry();
    Mail mail = asItCame.mail();
    List<Snapshot.Mirror> via = new ArrayList<>();
    Set<ListAddress> trusted = new LinkedHashSet<>();
    for (ConfNo target :
        entry.envelope().kind() == Envelope.Kind.FORWARDED ? List.<ConfNo>of() : entry.targets()) {
      Optional<Snapshot.Mirror> mirror = snapshot.mirror(target);
      mirror.filter(found -> cameVia(entry, mail, found)).ifPresent(via::add);
      trusted.addAll(trusted(entry, mail, mirror));
    }
    ParsedMail parsed = asItCame.through(via);
    for (ListAddress list : trusted) {
      Optional<Post> post = Post.restore(mail, list);
      if (post.isPresent()) {
        return parsed.restored(post.get(), list);
      }
      List<Content> posts =
          !entry.handling().fromDigest() && Digests.mayBeOne(mail.headers(), list)
              ? Digests.posts(StoredMail.outline(inbox.raw(entry)), mail, list)
              : List.of();
      if (!posts.isEmpty()) {
        return parsed.asDigest(posts, list);
      }
    }
    return parsed;
  }

  private static boolean cameVia(Entry entry, Mail mail, Snapshot.Mirror mirror) {
    return entry.handling().fromDigest()
        || mirror.list().sent(entry.envelope().sender())
        || ListHeaders.cameViaList(mail.headers(), mirror.membership().conference());
  }

  private static List<ListAddress> trusted(
      Entry entry, Mail mail, Optional<Snapshot.Mirror> mirror) {
    // A mail that is taken up again may have been redirected to a conference without the list.
    if (!entry.handling().list().isEmpty()) {
      return List.of(ListAddress.of(entry.handling().list()));
    }
    Optional<ListAddress> own = mirror.map(Snapshot.Mirror::list);
    if (entry.envelope().kind() != Envelope.Kind.ARCHIVE) {
      return own.filter(list -> list.sent(entry.envelope().sender())).stream().toList();
    }
    List<ListAddress> named =
        Stream.concat(own.stream(), ListAddress.namedBy(mail.headers()).stream()).toList();
    return named.isEmpty() ? Post.guessList(mail.headers()).stream().toList() : named;
  }
}
