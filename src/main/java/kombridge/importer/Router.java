package kombridge.importer;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import kombridge.config.Addresses;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.config.Identity;
import kombridge.importer.lookup.Snapshot;
import kombridge.importer.lookup.Unwritable;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.store.Served;
import kombridge.store.Store;
import org.apiguardian.api.API;
import org.slf4j.LoggerFactory;

/**
 * Decides whether an address takes mail, and for which conference. While lyskomd is out of reach, a
 * served conference is taken on trust and any other must wait.
 */
public final class Router {
  /**
   * For so long after a conference was found to take mail, lyskomd is not asked again. That saves a
   * call for each mail in a burst.
   */
  private static final long TRUST_NANOS = Duration.ofMillis(100).toNanos();

  private final Store store;
  private final Supplier<Optional<Connection>> lyskom;
  private final Map<ConfNo, Long> verifiedAt = new ConcurrentHashMap<>();

  /** The supplier gives a connection only if there is one at hand. */
  public Router(Store store, Supplier<Optional<Connection>> lyskom) {
    this.store = store;
    this.lyskom = lyskom;
  }

  /** Takes a whole address or a bare local part. */
  public Recipient resolve(String address) throws Refusal {
    Config config = store.config();
    String plain = address.replace("\"", "").replace("\\", "").toLowerCase(Locale.ROOT);
    Optional<String> local =
        plain.contains("@") ? config.own().localPart(plain) : Optional.of(plain);
    if (local.isEmpty()
        && config
            .own()
            .aliasDomains()
            .anyMatch(domain -> Addresses.comparable(plain).endsWith("@" + domain))) {
      throw Refusal.unknown();
    }
    if (local.isEmpty()) {
      throw new Refusal(
          Refusal.Kind.OTHER_DOMAIN,
          "this gateway takes mail for "
              + config.address("NAME").replaceFirst("^NAME@", "")
              + " only");
    }
    Optional<Recipient> known = known(local.get());
    if (known.isEmpty() && !config.mail().acceptAny()) {
      throw Refusal.unknown();
    }
    return known.isPresent() ? known.get() : any(local.get());
  }

  /**
   * Empty unless the gateway has given this local part out: no conference is looked for by name.
   */
  @API(status = INTERNAL)
  public Optional<Recipient> known(String local) throws Refusal {
    Optional<ConfNo> served =
        store
            .served()
            .at(local)
            .map(Conference::number)
            .or(() -> Served.numberIn(local).filter(store.served()::isAnswerable));
    if (served.isPresent()) {
      return Optional.of(trusted(served.get()));
    }
    if (local.equals(Request.POSTMASTER) || local.equals("abuse")) {
      return Optional.of(
          store
              .config()
              .mail()
              .postmaster()
              .flatMap(ConfNo::parse)
              .map(number -> new Recipient(number, ""))
              .orElseGet(() -> new Recipient(ConfNo.NONE, Request.POSTMASTER)));
    }
    String plussed = Identity.withPlus(local);
    boolean listed = store.served().at(plussed.split("\\+", 2)[0]).isPresent();
    // These are about mail and tokens that only the Mailman which had the address knows.
    if (listed && plussed.matches("[^+]+\\+(bounces|confirm)(\\+.*)?")) {
      throw Refusal.unknown();
    }
    return request(listed ? plussed : local);
  }

  private Recipient trusted(ConfNo conference) throws Refusal {
    Long verified = verifiedAt.get(conference);
    Optional<Connection> kom = lyskom.get();
    try {
      if (kom.isPresent() && (verified == null || System.nanoTime() - verified > TRUST_NANOS)) {
        new Snapshot(store, kom.get()).destinationForSender(conference);
        verifiedAt.put(conference, System.nanoTime());
      }
    } catch (Unwritable e) {
      if (e.kind() == Unwritable.Kind.MISSING) {
        // The sender is not told the cause. Not a warning, which a pipe would print in a bounce.
        LoggerFactory.getLogger(Router.class).info("a recipient is refused: {}", e.words());
      }
      throw Refusal.because(e);
    } catch (IOException e) {
      LoggerFactory.getLogger(Router.class)
          .debug(
              "assuming that conference {} takes mail, because lyskomd cannot be asked: {}",
              conference,
              e.getMessage());
    }
    return new Recipient(conference, "");
  }

  private Recipient any(String local) throws Refusal {
    List<ConfNo> matches;
    try {
      Snapshot snapshot = new Snapshot(store, lyskom.get().orElseThrow(IOException::new));
      matches = snapshot.access().lookUpJoined(local.matches("p\\d+") ? local.substring(1) : local);
      if (matches.size() == 1) {
        snapshot.destinationForSender(matches.get(0));
        return new Recipient(matches.get(0), "");
      }
    } catch (Unwritable e) {
      throw Refusal.because(e);
    } catch (IOException e) {
      throw new Refusal(
          Refusal.Kind.SERVER_DOWN, "the LysKOM server is out of reach; try again later");
    }
    throw matches.isEmpty()
        ? Refusal.unknown()
        : new Refusal(
            Refusal.Kind.NO_SUCH_RECIPIENT,
            "several conferences match this name; use a longer name or the conference's number");
  }

  private Optional<Recipient> request(String local) throws Refusal {
    int plus = local.indexOf('+');
    String text = local.substring(plus + 1);
    Optional<Request> request = plus < 0 ? Optional.empty() : Request.parse(text, store.stamps());
    if (request.isEmpty()
        || request.get() instanceof Request.Postmaster
        || request.get() instanceof Request.Complaint) {
      return Optional.empty();
    }
    Optional<Conference> conference = store.served().at(local.substring(0, plus));
    if (request.get() instanceof Request.Wish wish
        && conference.filter(served -> served.subscribeByMail() || !wish.joining()).isEmpty()) {
      throw Refusal.unknown();
    }
    // The other requests are signed, and hold also when their conference is no longer served.
    if (conference.isEmpty() && !text.contains("-")) {
      throw Refusal.unknown();
    }
    if (request.get() instanceof Request.Confirm confirm
        && store.confirmations().find(confirm.token()).isEmpty()) {
      throw new Refusal(
          Refusal.Kind.NO_SUCH_RECIPIENT, "this confirmation has expired or has been used");
    }
    return Optional.of(new Recipient(conference.map(Conference::number).orElse(ConfNo.NONE), text));
  }
}
