package kombridge.importer.reading;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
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
import kombridge.store.Futures;
import kombridge.store.InHand;
import kombridge.store.Store;

/** Parses the mails of one batch. The small ones of a slice are read ahead on another thread. */
public final class BatchReader {
  private static final long LARGEST_AHEAD = 64 << 10;

  private final Store store;
  private final Snapshot snapshot;
  private final ExecutorService thread;
  private final Map<Long, Future<ParsedMail>> started = new HashMap<>();

  public BatchReader(Store store, Snapshot snapshot, ExecutorService thread) {
    this.store = store;
    this.snapshot = snapshot;
    this.thread = thread;
  }

  /** Starts to read all but the first, which is needed at once and is read by {@link #take}. */
  public void start(List<Entry> entries) {
    for (Entry entry : entries.stream().skip(1).toList()) {
      if (entry.size() <= LARGEST_AHEAD && entry.envelope().kind() != Envelope.Kind.NOTICE) {
        started.put(
            entry.id(),
            thread.submit(
                () -> store.inHand().during(InHand.Job.READ_AHEAD, entry.id(), () -> read(entry))));
      }
    }
  }

  /** The mail, with what its list did to it undone. */
  public ParsedMail take(Entry entry) throws IOException {
    Future<ParsedMail> mail = started.remove(entry.id());
    return undo(mail == null ? read(entry) : Futures.await(mail));
  }

  /** Stops reading the mails that were started and not taken. */
  public void drop() {
    started.values().forEach(mail -> mail.cancel(false));
    started.clear();
  }

  private ParsedMail read(Entry entry) throws IOException {
    return ParsedMail.of(entry, StoredMail.read(store.inbox().raw(entry), snapshot.config()));
  }

  /**
   * Finds the lists that a mail has come through, and undoes what they did to it. Anyone can write
   * a list's headers, so that is done only if the envelope sender is the list's, and for the
   * operator's archives.
   */
  private ParsedMail undo(ParsedMail asItCame) throws IOException {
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
              ? Digests.posts(StoredMail.outline(store.inbox().raw(entry)), mail, list)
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
