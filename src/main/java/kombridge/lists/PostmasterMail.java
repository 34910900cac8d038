package kombridge.lists;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import kombridge.config.Config;
import kombridge.importer.Intake;
import kombridge.importer.Outcomes;
import kombridge.importer.Request;
import kombridge.kom.ConfNo;
import kombridge.mime.Body;
import kombridge.mime.Entity;
import kombridge.mime.Letter;
import kombridge.mime.Robots;
import kombridge.store.Allowances;
import kombridge.store.Blob;
import kombridge.store.Changes;
import kombridge.store.Entry;
import kombridge.store.Outbox;
import kombridge.store.Outgoing;
import kombridge.store.Spool;
import kombridge.store.Stamps;

/** Forwards mail for {@code postmaster@} to the address in {@code mail.postmaster}, or holds it. */
final class PostmasterMail {
  private static final int FORWARDS_AN_HOUR = 100;

  private final Optional<String> address;
  private final Allowances allowances;
  private final Spool spool;
  private final Outbox outbox;
  private final Notices notices;
  private final Outcomes outcomes;

  PostmasterMail(
      Config.Mailing settings,
      Allowances allowances,
      Spool spool,
      Outbox outbox,
      Notices notices,
      Outcomes outcomes) {
    this.address = settings.postmaster().filter(receiver -> receiver.contains("@"));
    this.allowances = allowances;
    this.spool = spool;
    this.outbox = outbox;
    this.notices = notices;
    this.outcomes = outcomes;
  }

  /** The changes also finish the entry, or hold it. */
  Changes prepare(Entry entry, Blob stored) throws IOException {
    if (address.isEmpty()) {
      return hold(entry, "and mail.postmaster names no address");
    }
    Entity whole = Intake.outline(stored);
    boolean automatic =
        Robots.isAutomatic(whole.headers(), entry.envelope().sender())
            || whole.headers().has(Stamps.LOOP_HEADER);
    if (!entry.released()
        && (automatic
            || !allowances.take(Request.POSTMASTER, 1, FORWARDS_AN_HOUR, Duration.ofHours(1)))) {
      return hold(entry, "but automatic or past the rate limit");
    }
    String id = notices.newId();
    String subject = entry.summary().subject();
    Letter head = notices.head(Request.POSTMASTER, "Fwd: " + subject, id);
    Blob raw = spool.write(out -> head.writeTo(out, Body.mixed(List.of(Body.enclosing(whole)))));
    return () -> {
      outbox.add(
          new Outgoing(Outgoing.Kind.NOTICE, ConfNo.NONE, Optional.empty(), id, subject),
          raw,
          List.of(Outbox.Addressee.of(address.get())));
      outcomes.done(entry, "forwarded to the postmaster");
    };
  }

  private Changes hold(Entry entry, String why) {
    return () -> outcomes.hold(entry, Entry.State.HELD, "for the postmaster, " + why);
  }
}
