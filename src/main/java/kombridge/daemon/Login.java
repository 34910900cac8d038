package kombridge.daemon;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import kombridge.config.Config;
import kombridge.kom.Access;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.kom.KomException;
import kombridge.kom.TextNo;
import kombridge.store.ServerNotes;
import kombridge.store.Store;
import kombridge.store.StoreException;
import org.apiguardian.api.API;

/** Makes logged-in connections, and refuses a server that the store does not belong to. */
@API(status = INTERNAL)
public final class Login {
  /** The store's text numbers would mean other texts on this server. */
  public static final class ForeignStore extends IOException {
    ForeignStore(Config config, String sign) {
      super(
          String.format(
              "the store in %s belongs to another LysKOM server: %s. Check lyskom.host"
                  + " and lyskom.port. If the server has been replaced, run: kombridge"
                  + " reindex --new-server",
              config.stateDir(), sign));
    }
  }

  private Login() {}

  public static Connection open(Config.Lyskom settings, Duration timeout, boolean invisible)
      throws IOException {
    Connection kom = Connection.open(settings.host(), settings.port(), timeout);
    try {
      kom.call(Calls.login(settings.person(), settings.password().value(), invisible));
      return kom;
    } catch (IOException e) {
      kom.close();
      throw e instanceof KomException
          ? new IOException(
              "cannot log in as person %s; check lyskom.person and the password: %s"
                  .formatted(settings.person(), e.getMessage()),
              e)
          : e;
    }
  }

  public static Connection open(Store store) throws IOException {
    return open(store, store.config().lyskom().timeout(), true);
  }

  /**
   * The time-out holds once the connection is ready. The login itself gets {@code lyskom.timeout},
   * since lyskomd reads no call until it has looked the client up in the DNS.
   */
  public static Connection open(Store store, Duration timeout, boolean invisible)
      throws IOException {
    Connection kom = open(store.config().lyskom(), store.config().lyskom().timeout(), invisible);
    try {
      verify(store, kom);
      kom.setTimeout(timeout);
      return kom;
    } catch (IOException | StoreException e) {
      kom.close();
      throw e;
    }
  }

  private static void verify(Store store, Connection kom) throws IOException {
    Optional<ServerNotes.Identity> known = store.server().identity();
    TextNo highest = store.index().highestText();
    if (known.isPresent()
        && !new Access(kom)
            .conference(known.get().person())
            .map(ConfStat::created)
            .equals(Optional.of(known.get().created()))) {
      throw new ForeignStore(
          store.config(),
          "person %s is not the one that was created at %s"
              .formatted(known.get().person(), known.get().created()));
    }
    if (kom.call(Calls.firstUnusedTextNo()).value() <= highest.value()) {
      throw new ForeignStore(store.config(), "this one has never had a text " + highest);
    }
    ConfNo person = store.config().lyskom().person();
    if (known.filter(identity -> identity.person().equals(person)).isEmpty()) {
      Instant created = kom.call(Calls.getConfStat(person)).created();
      store.atomically(
          () -> {
            store.server().setIdentity(new ServerNotes.Identity(person, created));
            if (known.isPresent()) {
              store.steps().forgetCreatedNumbers();
            }
          });
    }
  }
}
