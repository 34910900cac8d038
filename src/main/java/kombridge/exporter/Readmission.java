package kombridge.exporter;

import java.io.IOException;
import java.net.ProtocolException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import kombridge.audience.Absence;
import kombridge.kom.Access;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.Membership;
import kombridge.kom.TextMapping;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.store.Admissions;
import kombridge.store.Cursors;
import kombridge.store.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Notices that the gateway has been shut out of a conference, also while the daemon was stopped,
 * and makes the export pass over the texts from that time.
 */
final class Readmission {
  private static final Logger LOG = LoggerFactory.getLogger(Readmission.class);
  private static final int MOST_ANNOUNCED = 1000;

  /** A text's announcement comes on another connection, and is given this long to arrive. */
  private static final Duration ANNOUNCEMENT = Duration.ofSeconds(2);

  private final Deque<TextNo> announced = new ArrayDeque<>();

  private final Store store;

  Readmission(Store store) {
    this.store = store;
  }

  /** Notes that the server has told of a new text. */
  synchronized void announce(TextNo text) {
    announced.add(text);
    if (announced.size() > MOST_ANNOUNCED) {
      announced.remove();
    }
  }

  private synchronized boolean wasAnnounced(TextNo text) {
    return announced.contains(text);
  }

  /** Notes a refusal that came after the server had given {@code next} as its next text number. */
  void denied(ConfNo conference, TextNo next) {
    put(conference, new Admissions.Admission(Instant.EPOCH, Optional.of(next)));
  }

  /** Empty unless the last look at the conference was refused. */
  Optional<TextNo> deniedBefore(ConfNo conference) {
    return store.admissions().get(conference).flatMap(Admissions.Admission::deniedBefore);
  }

  /** Notes the membership under which a conference is followed from now on. */
  void begin(Connection kom, ConfNo conference) throws IOException {
    put(
        conference,
        admitted(new Access(kom).wholeMembership(store.config().lyskom().person(), conference)));
  }

  /**
   * Marks as seen the texts past the cursor that were written during an absence, if there has been
   * one. False if it is too early to tell; the conference must then wait for the next look.
   */
  boolean passOverAbsence(Connection kom, Cursors.Cursor cursor) throws IOException {
    ConfNo conference = cursor.conference();
    Optional<Membership> membership =
        new Access(kom).wholeMembership(store.config().lyskom().person(), conference);
    if (store.admissions().get(conference).equals(Optional.of(admitted(membership)))) {
      return true;
    }
    // Anyone may read an open conference, and whoever could add themselves was not shut out.
    boolean closed = !kom.call(Calls.getConfStat(conference)).open();
    Absence absence =
        new Absence(
            deniedBefore(conference),
            membership
                .filter(
                    found -> closed && !found.addedBy().equals(store.config().lyskom().person()))
                .map(Membership::added));
    Instant now = kom.call(Calls.getTime());
    Optional<TextMapping> page = page(kom, conference, cursor.nextLocal());
    for (;
        page.isPresent();
        page = page.get().more() ? page(kom, conference, page.get().end()) : Optional.empty()) {
      for (TextMapping.Entry entry : page.get().entries()) {
        if (!cursor.predates(entry) && !passOver(kom, conference, entry.text(), absence, now)) {
          return false;
        }
      }
    }
    put(conference, admitted(membership));
    return true;
  }

  /** False if it is too early to tell. A text whose time stays uncertain is not exported. */
  private boolean passOver(
      Connection kom, ConfNo conference, TextNo text, Absence absence, Instant now)
      throws IOException {
    Optional<TextStat> stat;
    try {
      stat =
          store.cursors().hasSeen(conference, text) || store.index().mainOf(text).isPresent()
              ? Optional.empty()
              : new Access(kom).text(text);
    } catch (ProtocolException e) {
      store.cursors().noteWithheld(conference, text);
      LOG.warn(
          "text {} is not exported: it may have been written before the gateway was let into"
              + " conference {}, and its date cannot be read: {}",
          text,
          conference,
          e.getMessage());
      return true;
    }
    if (stat.isEmpty()) {
      return true;
    }
    Absence.Written written = absence.place(text, stat.get().created(), wasAnnounced(text));
    if (written == Absence.Written.UNSURE
        && Duration.between(stat.get().created(), now).abs().compareTo(ANNOUNCEMENT) < 0) {
      return false;
    }
    if (written != Absence.Written.AFTER) {
      store.cursors().noteWithheld(conference, text);
      LOG.info(
          "text {} is not exported: it was written before the gateway was let into conference {}",
          text,
          conference);
    }
    return true;
  }

  private static Optional<TextMapping> page(Connection kom, ConfNo conference, int from)
      throws IOException {
    return kom.callUnless(Calls.localToGlobal(conference, from), KomError.NO_SUCH_LOCAL_TEXT);
  }

  private static Admissions.Admission admitted(Optional<Membership> membership) {
    return new Admissions.Admission(
        membership.map(Membership::added).orElse(Instant.EPOCH), Optional.empty());
  }

  private void put(ConfNo conference, Admissions.Admission admission) {
    if (!store.admissions().get(conference).equals(Optional.of(admission))) {
      store.admissions().put(conference, admission);
    }
  }
}
