package kombridge.lists;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import kombridge.audience.Readers;
import kombridge.hosting.Notices;
import kombridge.importer.Intake;
import kombridge.importer.Request;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Link;
import kombridge.mime.Body;
import kombridge.mime.Entity;
import kombridge.mime.Letter;
import kombridge.mime.Robots;
import kombridge.store.Blob;
import kombridge.store.Changes;
import kombridge.store.Entry;
import kombridge.store.Outbox;
import kombridge.store.Outgoing;
import kombridge.store.Stamps;
import kombridge.store.Store;

/** Takes mail for a list's owner or the postmaster to its reader, or holds it for the operator. */
final class ForwardedMail {
  private static final int FOR_AN_OWNER_AN_HOUR = 30;
  private static final int FOR_THE_POSTMASTER_AN_HOUR = 100;

  private final Store store;
  private final Link link;
  private final Notices notices;

  ForwardedMail(Store store, Link link, Notices notices) {
    this.store = store;
    this.link = link;
    this.notices = notices;
  }

  /** The mail becomes a letter to the conference's supervisor. */
  Changes toOwner(Entry entry) throws IOException {
    Access access = new Access(link.get());
    ConfNo number = entry.targets().get(0);
    String forWhom = "the mail is for the supervisor of conference " + number;
    // The writer means it for the owner alone, and may quote the link to their own page.
    Optional<ConfStat> supervisor =
        access
            .conference(access.conference(number).map(ConfStat::supervisor).orElse(ConfNo.NONE))
            .filter(found -> Readers.isPrivate(found) && !found.number().equals(number));
    if (supervisor.isEmpty()
        || !access.mayWrite(store.config().lyskom().person(), supervisor.get())) {
      return hold(
          entry,
          forWhom + ", who has no letterbox or closed conference that the gateway can write to");
    }
    return () -> {
      if (entry.released() || notices.hourly("owner " + number, FOR_AN_OWNER_AN_HOUR)) {
        store.inbox().forward(entry.id(), supervisor.get().number());
      } else {
        hold(
                entry,
                forWhom + ", who has had " + FOR_AN_OWNER_AN_HOUR + " such mails within an hour")
            .run();
      }
    };
  }

  /** The mail goes on to the address in {@code mail.postmaster}. */
  Changes toPostmaster(Entry entry) throws IOException {
    Optional<String> address =
        store.config().mail().postmaster().filter(receiver -> receiver.contains("@"));
    if (address.isEmpty()) {
      return hold(entry, "the mail is for the postmaster, but mail.postmaster names no address");
    }
    Entity whole = Intake.outline(store.inbox().raw(entry));
    boolean automatic =
        Robots.isAutomatic(whole.headers(), entry.envelope().sender())
            || whole.headers().has(Stamps.LOOP_HEADER);
    if (!entry.released()
        && (automatic || !notices.hourly(Request.POSTMASTER, FOR_THE_POSTMASTER_AN_HOUR))) {
      return hold(
          entry,
          "the mail is for the postmaster, but "
              + (automatic
                  ? "it is automatic"
                  : FOR_THE_POSTMASTER_AN_HOUR + " such mails have come within an hour"));
    }
    String id = store.config().newMessageId();
    String subject = entry.summary().subject();
    Letter head = notices.head(Request.POSTMASTER, "Fwd: " + subject, id);
    Blob raw =
        store.spool().write(out -> head.writeTo(out, Body.mixed(List.of(Body.enclosing(whole)))));
    Outgoing mail = new Outgoing(Outgoing.Kind.NOTICE, ConfNo.NONE, Optional.empty(), id, subject);
    return () -> {
      store.outbox().add(mail, raw, List.of(Outbox.Addressee.of(address.get())));
      store.outcomes().done(entry, "forwarded to the postmaster");
    };
  }

  private Changes hold(Entry entry, String reason) {
    return () -> store.outcomes().hold(entry, Entry.State.HELD, reason);
  }
}
