package kombridge.importer.lookup;

import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import kombridge.config.Config;
import kombridge.kom.Access;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.mime.Plain;
import kombridge.mirror.ListAddress;
import kombridge.mirror.ListMembership;
import kombridge.store.ExportIds;
import kombridge.store.Store;
import org.jspecify.annotations.Nullable;

/**
 * What one batch of mail is judged by: one configuration, and each conference as the server had it
 * when it was first asked for.
 */
public final class Snapshot {
  /** A mirrored conference's membership, and the addresses of its list. */
  public record Mirror(ListMembership membership, ListAddress list) {
    public ConfNo number() {
      return membership.conference().number();
    }
  }

  private static final int MOST_REDIRECTS = 10;

  private final Store store;
  private final Connection kom;
  private final Config config;
  private final Access access;
  private final Map<ConfNo, Optional<ConfStat>> conferences = new HashMap<>();
  private final Map<ConfNo, Boolean> writable = new HashMap<>();
  private final Map<ConfNo, Optional<Mirror>> mirrors = new HashMap<>();
  private @Nullable List<AuxItem> serverItems;
  private @Nullable ExportIds exportIds;

  public Snapshot(Store store, Connection kom) {
    this.store = store;
    this.kom = kom;
    this.config = store.config();
    this.access = new Access(kom);
  }

  public Config config() {
    return config;
  }

  public Connection kom() {
    return kom;
  }

  public Access access() {
    return access;
  }

  public Optional<ConfStat> conference(ConfNo number) throws IOException {
    Optional<ConfStat> known =
        conferences.containsKey(number) ? conferences.get(number) : access.conference(number);
    conferences.put(number, known);
    return known;
  }

  public List<AuxItem> serverItems() throws IOException {
    if (serverItems == null) {
      serverItems = kom.call(Calls.getServerAuxItems());
    }
    return serverItems;
  }

  public ExportIds exportIds() throws IOException {
    if (exportIds == null) {
      exportIds = ExportIds.of(store.stamps(), config, serverItems());
    }
    return exportIds;
  }

  /** The list that the target mirrors, or else that of the conference which it redirects to. */
  public Optional<Mirror> mirror(ConfNo target) throws IOException {
    if (!mirrors.containsKey(target)) {
      Optional<ListMembership> found = ListMembership.of(store, target);
      if (found.isEmpty()) {
        found = reachable(target).flatMap(end -> ListMembership.of(store, end.number()));
      }
      mirrors.put(target, found.map(membership -> new Mirror(membership, membership.list())));
    }
    return mirrors.getOrDefault(target, Optional.empty());
  }

  public Set<ConfNo> openAmong(Collection<ConfNo> numbers) throws IOException {
    Set<ConfNo> open = new HashSet<>();
    for (ConfNo number : numbers) {
      conference(number).filter(ConfStat::open).ifPresent(found -> open.add(number));
    }
    return open;
  }

  /**
   * Where mail for a conference goes, after any redirects. A letterbox's redirect to an e-mail
   * address is only advice to clients, so what the gateway has for that person still goes there.
   *
   * @throws Unwritable if it takes no mail at all
   */
  public ConfStat destination(ConfNo number) throws IOException {
    return follow(number, true);
  }

  /** As {@link #destination}, for a sender who can still be told of a person's new address. */
  public ConfStat destinationForSender(ConfNo number) throws IOException {
    return follow(number, store.served().isAnswerable(number));
  }

  private ConfStat follow(ConfNo number, boolean alsoIfAway) throws IOException {
    ConfNo next = number;
    for (int hops = 0; hops <= MOST_REDIRECTS; hops++) {
      ConfStat conference = existing(next);
      if (conference.aux(AuxTag.MX_REFUSE_IMPORT).contains("all")) {
        throw new Unwritable(
            Unwritable.Kind.REFUSES, "conference " + next + " takes no mail (mx-refuse-import)");
      }
      Optional<String[]> redirect =
          conference.aux(AuxTag.REDIRECT).stream()
              .findFirst()
              .map(item -> item.split(":", 2))
              .filter(halves -> halves.length == 2)
              .filter(
                  halves -> halves[0].equals("LysKOM") || !(alsoIfAway && conference.letterbox()));
      if (redirect.isEmpty()) {
        return writable(next);
      }
      String target = Plain.line(redirect.get()[1]);
      if (!redirect.get()[0].equals("LysKOM")) {
        throw new Unwritable(
            Unwritable.Kind.MOVED, "this recipient has moved; please try <" + target + ">");
      }
      Optional<ConfNo> further = ConfNo.parse(target);
      if (further.isEmpty()) {
        throw new Unwritable(
            Unwritable.Kind.REFUSES,
            "conference " + next + " has a redirect without a valid number");
      }
      next = further.get();
    }
    throw new Unwritable(
        Unwritable.Kind.REFUSES, "the redirects from conference " + number + " never end");
  }

  /** As {@link #destination}, but empty for a conference that takes no mail. */
  public Optional<ConfStat> reachable(ConfNo number) throws IOException {
    try {
      return Optional.of(destination(number));
    } catch (Unwritable e) {
      return Optional.empty();
    }
  }

  /** The conference, if a text for it would not be refused or silently diverted. */
  public ConfStat writable(ConfNo number) throws IOException {
    ConfStat conference = existing(number);
    boolean permitted =
        writable.containsKey(number)
            ? writable.get(number)
            : access.mayWrite(config.lyskom().person(), conference);
    writable.put(number, permitted);
    if (!permitted) {
      throw new Unwritable(
          Unwritable.Kind.REFUSES,
          "the gateway is not a permitted submitter in conference " + number);
    }
    return conference;
  }

  private ConfStat existing(ConfNo number) throws IOException {
    String words = "conference " + number + " does not exist, or is secret to the gateway";
    return conference(number).orElseThrow(() -> new Unwritable(Unwritable.Kind.MISSING, words));
  }
}
