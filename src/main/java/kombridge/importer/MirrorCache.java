package kombridge.importer;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.mirror.ListAddress;
import kombridge.mirror.ListMembership;

/** The list that each target of a mail mirrors, looked up once for a batch. */
final class MirrorCache {
  /** A mirrored conference's membership, and the addresses of its list. */
  record Mirror(ListMembership membership, ListAddress list) {
    ConfNo number() {
      return membership.conference().number();
    }
  }

  private final ConferenceCache conferences;
  private final Function<ConfNo, Optional<ListMembership>> memberships;
  private final Map<ConfNo, Optional<Mirror>> known = new HashMap<>();

  MirrorCache(ConferenceCache conferences, Function<ConfNo, Optional<ListMembership>> memberships) {
    this.conferences = conferences;
    this.memberships = memberships;
  }

  /** The target's own list, or else that of the conference which it redirects to. */
  Optional<Mirror> of(ConfNo target) throws IOException {
    if (!known.containsKey(target)) {
      Optional<ListMembership> own = memberships.apply(target);
      Optional<Mirror> mirror =
          (own.isPresent()
                  ? own
                  : conferences.reachable(target).map(ConfStat::number).flatMap(memberships))
              .map(membership -> new Mirror(membership, membership.list()));
      known.put(target, mirror);
    }
    return known.getOrDefault(target, Optional.empty());
  }
}
