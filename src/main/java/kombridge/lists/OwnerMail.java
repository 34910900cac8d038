package kombridge.lists;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import kombridge.audience.Readers;
import kombridge.importer.Outcomes;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.store.Allowances;
import kombridge.store.Changes;
import kombridge.store.Entry;
import kombridge.store.Inbox;

/** Makes mail for a list's owner a letter to the conference's supervisor. */
final class OwnerMail {
  private static final int LETTERS_AN_HOUR = 30;

  private final ConfNo gateway;
  private final Access access;
  private final Inbox inbox;
  private final Allowances allowances;
  private final Outcomes outcomes;

  OwnerMail(ConfNo gateway, Access access, Inbox inbox, Allowances allowances, Outcomes outcomes) {
    this.gateway = gateway;
    this.access = access;
    this.inbox = inbox;
    this.allowances = allowances;
    this.outcomes = outcomes;
  }

  /** The changes put the entry in line for the supervisor, or hold it for the operator. */
  Changes prepare(Entry entry) throws IOException {
    ConfNo number = entry.targets().get(0);
    Optional<ConfStat> conference = access.conference(number);
    Optional<ConfStat> supervisor =
        conference.isEmpty() ? Optional.empty() : access.conference(conference.get().supervisor());
    // The writer means it for the owner alone, and may quote the link to their own page.
    if (supervisor
            .filter(found -> Readers.isPrivate(found) && !found.number().equals(number))
            .isEmpty()
        || !access.mayWrite(gateway, supervisor.orElseThrow())) {
      return () ->
          hold(entry, "who has no letterbox or closed conference that the gateway can write to");
    }
    return () -> {
      if (entry.released()
          || allowances.take("owner " + number, 1, LETTERS_AN_HOUR, Duration.ofHours(1))) {
        inbox.forward(entry.id(), supervisor.orElseThrow().number());
      } else {
        hold(entry, "but past the rate limit");
      }
    };
  }

  private void hold(Entry entry, String why) {
    outcomes.hold(
        entry,
        Entry.State.HELD,
        "for the supervisor of conference " + entry.targets().get(0) + ", " + why);
  }
}
