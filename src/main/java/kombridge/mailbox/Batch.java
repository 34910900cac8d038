package kombridge.mailbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.security.DigestInputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import kombridge.importer.Intake;
import kombridge.importer.Recipient;
import kombridge.importer.Refusal;
import kombridge.importer.Router;
import kombridge.mime.Headers;
import kombridge.store.Changes;
import kombridge.store.MailboxNotes;
import kombridge.store.MailboxPlace;
import kombridge.store.Stamps;
import kombridge.store.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Looks at some mails in the folder, and takes those that are the gateway's. One transaction stores
 * them and moves the place, so each is taken once whenever the process dies. If it throws, nothing
 * is stored.
 */
final class Batch {
  private static final Logger LOG = LoggerFactory.getLogger(Batch.class);

  /** No further mail joins a batch that has so many bytes. */
  private static final long FULL = 20_000_000;

  private record Ours(Folder.Head head, List<Recipient> recipients) {}

  private final Store store;
  private final Folder folder;
  private final Router router;
  private final LeftMail left;
  private final MailboxNotes notes;
  private final Intake intake;
  private final Map<String, Intake.Checked> fresh = new LinkedHashMap<>();
  private final List<Changes> changes = new ArrayList<>();
  private final Set<Long> refused = new HashSet<>();

  Batch(Store store, Folder folder, Router router, LeftMail left) {
    this.store = store;
    this.folder = folder;
    this.router = router;
    this.left = left;
    this.notes = store.mailbox();
    this.intake = new Intake(store, router);
  }

  /** Deals with the first of these mails, which are in order, and returns the UIDs of the rest. */
  List<Long> take(List<Long> uids, MailboxPlace place) throws IOException {
    Sorter sorter = new Sorter(store, router);
    List<Ours> ours = new ArrayList<>();
    long last = uids.get(uids.size() - 1);
    Instant latest = place.latest();
    long size = 0;
    for (Folder.Head head : folder.heads(uids)) {
      if (size > FULL) {
        last = head.uid() - 1;
        break;
      }
      // One wrong date must not hide all mail before it.
      if (head.arrived().isAfter(latest) && head.arrived().isBefore(store.clock().instant())) {
        latest = head.arrived();
      }
      // A mail that was left has been found to be new before.
      boolean old =
          head.uid() >= place.next()
              && place.isOld(
                  head.uid(), head.arrived(), Delivered.at(head.headers()).orElse(head.arrived()));
      List<Recipient> recipients =
          old ? List.of() : sorter.recipients(head.headers(), () -> returnedIn(head));
      long limit = store.config().mail().maxSize();
      if (!recipients.isEmpty() && head.size() > limit) {
        leave(new Ours(head, recipients), Refusal.tooLarge(limit));
      } else if (!recipients.isEmpty()) {
        ours.add(new Ours(head, recipients));
        size += head.size();
      }
    }
    long end = last;
    Instant arrived = latest;
    changes.add(
        () ->
            notes.forgetLeft(
                uids.stream().filter(uid -> uid <= end && !refused.contains(uid)).toList()));
    changes.add(() -> notes.move(folder.account().address(), place.past(end, arrived)));
    store(ours);
    return uids.stream().filter(uid -> uid > end).toList();
  }

  /**
   * Some servers quote the mail that they return in the body. That is fetched only if it has our
   * header.
   */
  private Optional<Headers> returnedIn(Folder.Head report) throws IOException {
    Optional<Headers> enclosed = folder.enclosed(report.uid());
    if (enclosed.isPresent()) {
      return enclosed;
    }
    Optional<String> body =
        folder
            .bodyWith(report.uid(), Stamps.LOOP_HEADER)
            .filter(text -> text.contains(Stamps.LOOP_HEADER));
    return body.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Headers.of(
                body.get().substring(body.get().indexOf(Stamps.LOOP_HEADER)).getBytes(ISO_8859_1)));
  }

  private void store(List<Ours> ours) throws IOException {
    try {
      List<InputStream> streams = folder.open(ours.stream().map(Ours::head).toList());
      for (int i = 0; i < ours.size(); i++) {
        read(ours.get(i), new DigestInputStream(streams.get(i), Stamps.sha256()));
      }
    } catch (IOException | RuntimeException e) {
      fresh.values().forEach(mail -> mail.raw().discard());
      throw e;
    }
    intake.store(List.copyOf(fresh.values()), Changes.all(changes));
  }

  private void read(Ours mail, DigestInputStream in) throws IOException {
    Folder.Head head = mail.head();
    try {
      Intake.Checked checked =
          intake.check(
              new Intake.Arrival(
                  Delivered.from(head.headers()),
                  mail.recipients(),
                  "imap",
                  false,
                  OptionalLong.empty()),
              in);
      String digest = HexFormat.of().formatHex(in.getMessageDigest().digest(), 0, 16);
      if (notes.hasTaken(digest) || fresh.putIfAbsent(digest, checked) != null) {
        checked.raw().discard();
        LOG.debug("the mail with UID {} has been taken before", head.uid());
      }
      changes.add(
          () ->
              notes.noteTaken(
                  digest,
                  head.arrived(),
                  Optional.of(head.uid()).filter(uid -> folder.account().delete())));
    } catch (Refusal refusal) {
      if (refusal.isTemporary()) {
        throw refusal;
      }
      leave(mail, refusal);
    }
  }

  private void leave(Ours mail, Refusal refusal) {
    refused.add(mail.head().uid());
    changes.add(
        left.pastLimit(mail.head(), mail.recipients().get(0).conference(), refusal.words()));
  }
}
