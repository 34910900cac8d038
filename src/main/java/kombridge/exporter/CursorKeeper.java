package kombridge.exporter;

import java.io.IOException;
import java.util.Optional;
import kombridge.kom.Access;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.TextMapping;
import kombridge.kom.TextNo;
import kombridge.store.Cursors;
import org.slf4j.LoggerFactory;

/** Gives each followed conference a cursor that holds for the server's present boot. */
final class CursorKeeper {
  private final Connection kom;
  private final String boot;
  private final ConfNo gateway;
  private final Cursors cursors;
  private final Readmission readmission;

  CursorKeeper(Connection kom, ConfNo gateway, Cursors cursors, Readmission readmission)
      throws IOException {
    this.kom = kom;
    this.boot = new Access(kom).distinctBoot().id();
    this.gateway = gateway;
    this.cursors = cursors;
    this.readmission = readmission;
  }

  boolean isFor(Connection connection) {
    return kom == connection;
  }

  /** Joins a conference if the gateway may, since only active members hear of new texts. */
  void join(ConfNo conference) throws IOException {
    if (!new Access(kom).membership(gateway, conference).orElse(false)
        && kom.callUnless(
                Calls.addMember(conference, gateway),
                KomError.ACCESS_DENIED,
                KomError.UNDEFINED_CONFERENCE)
            .isPresent()) {
      LoggerFactory.getLogger(CursorKeeper.class).info("joined conference {}", conference);
    }
  }

  /** The conference's cursor. One that has none gets one at its end. */
  Cursors.Cursor cursor(ConfNo conference) throws IOException {
    Optional<Cursors.Cursor> stored = cursors.get(conference);
    Cursors.Cursor cursor = stored.isPresent() ? stored.get() : place(conference);
    return cursor.boot().equals(boot) ? cursor : rewind(cursor);
  }

  private Cursors.Cursor place(ConfNo conference) throws IOException {
    TextNo next = kom.call(Calls.firstUnusedTextNo());
    int local = kom.call(Calls.getConfStat(conference)).nextLocal();
    // A closed conference shows its status to anyone, but refuses this call.
    kom.callUnless(Calls.localToGlobal(conference, local), KomError.NO_SUCH_LOCAL_TEXT);
    // If the conference was unreadable at the last look, texts may have come since the gateway was
    // let in. A cursor without a boot is rewound, which finds them.
    Optional<TextNo> denied = readmission.deniedBefore(conference);
    if (denied.isEmpty()) {
      readmission.begin(kom, conference);
    }
    TextNo first = denied.orElse(next);
    Cursors.Cursor cursor =
        new Cursors.Cursor(
            conference,
            local,
            local,
            first,
            new TextNo(first.value() - 1),
            denied.isEmpty() ? boot : "");
    cursors.put(cursor);
    return cursor;
  }

  /**
   * After a crash the server uses local numbers again. The cursor goes back, a page at a time, to a
   * text from before; those on the way that have been seen are passed again without a mail.
   */
  private Cursors.Cursor rewind(Cursors.Cursor cursor) throws IOException {
    int local =
        Math.min(cursor.nextLocal(), kom.call(Calls.getConfStat(cursor.conference())).nextLocal());
    boolean further = true;
    while (further && local > 1) {
      TextMapping page = kom.call(Calls.localToGlobalReverse(cursor.conference(), local));
      further =
          page.more()
              && !page.entries().isEmpty()
              && page.entries().get(0).text().value() > cursor.highestText().value();
      local = page.entries().isEmpty() ? local : page.entries().get(0).local();
    }
    Cursors.Cursor rewound = cursor.at(local, cursor.highestText(), boot);
    cursors.put(rewound);
    return rewound;
  }
}
