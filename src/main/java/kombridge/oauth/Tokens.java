package kombridge.oauth;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import kombridge.config.OAuth;
import kombridge.config.Secret;
import kombridge.store.Grants;
import kombridge.store.Grants.Grant;
import kombridge.store.Stamps;
import kombridge.store.StateLock;
import kombridge.store.Store;
import kombridge.store.StoreException;
import org.jspecify.annotations.Nullable;

/**
 * Access tokens for the logins. A strict provider voids the old tokens at each refresh, so one
 * thread of one process refreshes at a time, and all others take its result from the store.
 */
public final class Tokens {
  /**
   * The server has refused the login, or the provider the refresh token. Trying again soon will not
   * help.
   */
  public static final class Refused extends IOException {
    public Refused(String words) {
      super(words);
    }
  }

  /** The provider's token service gave no usable answer. The mail server has not been tried. */
  public static final class Unavailable extends IOException {
    private Unavailable(IOException cause) {
      super(cause.getMessage(), cause);
    }
  }

  /** A login at a server. It throws {@link Refused} if the server does not take the token. */
  public interface Login<T> {
    T with(String accessToken) throws IOException;
  }

  private static final Duration USUAL_LIFE = Duration.ofHours(1);
  private static final Duration AFTER_REFUSAL = Duration.ofMinutes(15);
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(2);
  private static final Duration LONGEST_SAVING = Duration.ofSeconds(10);

  /** A token can be voided by another's refresh while it is on its way to the server. */
  private static final int MOST_LOGINS = 3;

  private static final Map<Path, Shared> BY_FOLDER = new ConcurrentHashMap<>();

  /** A refresh that has failed, with the {@link #grant} that it was for. */
  private record Failure(String grant, Instant at, IOException cause) {}

  /** What the threads that use one store share. Only one that holds its monitor changes it. */
  private static final class Shared {
    volatile @Nullable Failure failure;

    /** New tokens that the store could not take yet. The lock is kept until it has them. */
    @Nullable Grant unsaved;

    @Nullable StateLock lock;
  }

  private record Access(Secret token, boolean fresh) {}

  private final Store store;
  private final Shared shared;

  public Tokens(Store store) {
    this.store = store;
    shared =
        BY_FOLDER.computeIfAbsent(
            store.config().stateDir().toAbsolutePath(), folder -> new Shared());
  }

  /**
   * Logs in with a valid access token. If the login throws {@link Refused} for a token that is not
   * fresh, a new one is fetched and it is tried once more. What is thrown tells no token.
   */
  public <T> T logIn(Login<T> login) throws IOException {
    Access access = access(Optional.empty());
    for (int tries = 1; ; tries++) {
      try {
        return login.with(access.token().value());
      } catch (IOException e) {
        Access next =
            e instanceof Refused && tries < MOST_LOGINS ? access(Optional.of(access)) : access;
        if (next.equals(access)) {
          throw new Redactor(List.of(access.token().value())).clean(e);
        }
        access = next;
      }
    }
  }

  /**
   * An opaque value that changes when {@code kombridge login} or the file gives a new grant, but
   * not on an ordinary refresh.
   */
  public String grant() {
    return store.config().oauth().map(this::grant).orElse("");
  }

  private String grant(OAuth settings) {
    List<Long> login =
        store.grants().of(client(settings)).stream()
            .filter(Tokens::isLogin)
            .map(Grant::id)
            .toList();
    return hash(
        settings.toString()
            + login
            + source(settings)
            + settings.clientSecret().map(Secret::value));
  }

  /** Stores what a login has got. It goes before the refresh token that is in the file now. */
  void keep(OAuth settings, Provider.Answer answer) throws IOException {
    Secret access = new Secret(answer.require("access_token"));
    Secret refresh =
        new Secret(
            answer
                .text("refresh_token")
                .orElseThrow(
                    () ->
                        new IOException(
                            "the provider gave no refresh token; oauth.scope may lack"
                                + " offline_access")));
    Instant goodUntil = goodUntil(answer);
    insist(
        () ->
            store.atomically(
                () -> {
                  current(settings);
                  long id = store.grants().add(client(settings), Grants.LOGIN, refresh);
                  store.grants().update(new Grant(id, Grants.LOGIN, refresh, access, goodUntil));
                  store.outbox().endDeferrals();
                }));
  }

  /**
   * A token to try. If the refused token was just fetched, no other will help, and it is returned.
   */
  private Access access(Optional<Access> refused) throws IOException {
    Failure earlier = shared.failure;
    synchronized (shared) {
      try {
        OAuth settings =
            store
                .config()
                .oauth()
                .orElseThrow(
                    () ->
                        new Refused(
                            "the configuration has neither a password nor the table [oauth]"));
        if (shared.lock == null) {
          shared.lock = store.awaitLock(StateLock.Purpose.REFRESHING, LONGEST_WAIT);
        }
        save();
        Grant grant =
            current(settings)
                .orElseThrow(
                    () -> new Refused("there is no refresh token yet; run: kombridge login"));
        if (refused.isPresent() && refused.get().token().equals(grant.access())) {
          return refused.get().fresh() ? refused.get() : refresh(settings, grant, earlier);
        }
        return store.clock().instant().isBefore(grant.goodUntil())
            ? new Access(grant.access(), refused.isPresent())
            : refresh(settings, grant, earlier);
      } catch (StoreException e) {
        throw new IOException("cannot keep the OAuth tokens: " + e.getMessage(), e);
      } finally {
        StateLock lock = shared.lock;
        if (lock != null && shared.unsaved == null) {
          shared.lock = null;
          lock.close();
        }
      }
    }
  }

  /**
   * The later of the login's grant and that of the file's refresh token, which is added if it is
   * new. Without a token in the file any grant will do, since a command does not see the daemon's
   * systemd credentials.
   */
  private Optional<Grant> current(OAuth settings) {
    String client = client(settings);
    String source = source(settings);
    Optional<Secret> first = settings.refreshToken();
    if (first.isPresent()
        && store.grants().of(client).stream().noneMatch(grant -> grant.source().equals(source))) {
      store.grants().add(client, source, first.get());
    }
    return store.grants().of(client).stream()
        .filter(grant -> first.isEmpty() || isLogin(grant) || grant.source().equals(source))
        .findFirst();
  }

  /** A failure other than {@code earlier} came while this thread waited, and is its result too. */
  private Access refresh(OAuth settings, Grant old, @Nullable Failure earlier) throws IOException {
    String grant = grant(settings) + hash(old.refresh().value());
    Failure last = shared.failure;
    if (last != null && last.grant().equals(grant)) {
      Duration age = Duration.between(last.at(), store.clock().instant()).abs();
      if (!last.equals(earlier)
          || (last.cause() instanceof Refused && age.compareTo(AFTER_REFUSAL) < 0)) {
        throw last.cause();
      }
    }
    // If the store cannot be written, it is better to learn that before the old token is spent.
    store
        .grants()
        .update(new Grant(old.id(), old.source(), old.refresh(), new Secret(""), Instant.EPOCH));
    try {
      Map<String, String> form =
          new HashMap<>(
              Map.of("grant_type", "refresh_token", "refresh_token", old.refresh().value()));
      settings.scope().ifPresent(scope -> form.put("scope", scope));
      Provider.Answer answer = Provider.post(settings, settings.tokenUrl(), form);
      Secret access = new Secret(answer.require("access_token"));
      Secret refresh = answer.text("refresh_token").map(Secret::new).orElse(old.refresh());
      shared.unsaved = new Grant(old.id(), old.source(), refresh, access, goodUntil(answer));
      insist(this::save);
      return new Access(access, true);
    } catch (IOException e) {
      IOException cause =
          e instanceof Refused
              ? new Refused(e.getMessage() + "; check [oauth], and run: kombridge login")
              : new Unavailable(e);
      shared.failure = new Failure(grant, store.clock().instant(), cause);
      throw cause;
    }
  }

  private void save() {
    if (shared.unsaved != null) {
      store.grants().update(shared.unsaved);
      shared.unsaved = null;
    }
  }

  /** A command would end, and take the only copy of a token with it, so it tries for a while. */
  private void insist(Runnable write) {
    Instant end = store.clock().instant().plus(LONGEST_SAVING);
    while (true) {
      try {
        write.run();
        return;
      } catch (StoreException e) {
        if (store.clock().instant().isAfter(end) || Thread.currentThread().isInterrupted()) {
          throw e;
        }
        LockSupport.parkNanos(Duration.ofMillis(200).toNanos());
      }
    }
  }

  /** The last tenth of a token's life is not used. */
  private Instant goodUntil(Provider.Answer answer) {
    return store
        .clock()
        .instant()
        .plus(answer.seconds("expires_in").orElse(USUAL_LIFE).multipliedBy(9).dividedBy(10));
  }

  private static boolean isLogin(Grant grant) {
    return grant.source().equals(Grants.LOGIN);
  }

  /** With the host, so that one provider's token is never sent to another. */
  private static String client(OAuth settings) {
    return settings.clientId() + " at " + settings.tokenUrl().getHost();
  }

  private static String source(OAuth settings) {
    return hash(settings.refreshToken().map(Secret::value).orElse(""));
  }

  /** SHA-256, in the form that PKCE asks for. */
  static String hash(String text) {
    return Base64.getUrlEncoder()
        .withoutPadding()
        .encodeToString(Stamps.sha256().digest(text.getBytes(UTF_8)));
  }
}
