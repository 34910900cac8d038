package kombridge.oauth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.config.ConfigFile;
import kombridge.rig.TokenService;
import kombridge.store.Store;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TokensTest {
  private final TokenService service = new TokenService("kalle@example.com");
  private final AtomicReference<Config> config = new AtomicReference<>();
  private final AtomicReference<Instant> now =
      new AtomicReference<>(Instant.parse("2026-01-01T00:00:00Z"));
  private final Path folder;
  private final Store store;
  private final Tokens tokens;

  /** How far the clock moves each time that it is read. */
  private volatile Duration tick = Duration.ZERO;

  TokensTest(@TempDir Path folder) throws Exception {
    this.folder = folder;
    configure(service.settings());
    InstantSource time = () -> now.updateAndGet(last -> last.plus(tick));
    store = Store.open(config::get, time.withZone(ZoneOffset.UTC));
    tokens = new Tokens(store);
  }

  static Config config(Path folder, String oauth) throws ConfigException {
    String text =
        """
        state-dir = "state"
        lyskom = {person = 6, password = "x"}
        mail.domain = "example.org"
        """;
    return ConfigFile.parse(folder.resolve("k.toml"), text + oauth, Optional.empty());
  }

  private void configure(String oauth) throws ConfigException {
    config.set(config(folder, oauth));
  }

  @AfterEach
  void close() {
    store.close();
    service.close();
  }

  private String logIn() throws IOException {
    return new Tokens(store)
        .logIn(
            token -> {
              if (!token.equals(service.accessToken())) {
                throw new Tokens.Refused("no");
              }
              return token;
            });
  }

  private void pass(int minutes) {
    now.updateAndGet(last -> last.plus(Duration.ofMinutes(minutes)));
  }

  private void sql(String command) {
    try (Connection db =
            DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("state/kombridge.db"));
        Statement statement = db.createStatement()) {
      statement.execute(command);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  private void breakStore() {
    sql("CREATE TRIGGER broken BEFORE UPDATE ON oauth BEGIN SELECT RAISE(ABORT, 'disk full'); END");
    tick = Duration.ofSeconds(6);
  }

  @Test
  void aTokenIsUsedUntilShortlyBeforeItExpiresAndARefreshIsNoNewGrant() throws IOException {
    String grant = tokens.grant();
    String first = logIn();
    pass(50);
    assertThat(logIn()).isEqualTo(first);
    pass(5);
    assertThat(logIn()).isNotEqualTo(first);
    assertThat(tokens.grant()).isEqualTo(grant);
  }

  @Test
  void threadsWhoseTokenIsVoidShareOneRefresh() throws Exception {
    logIn();
    service.voidAccessToken();
    ExecutorService threads = Executors.newFixedThreadPool(6);
    try {
      for (Future<String> result :
          threads.invokeAll(Collections.<Callable<String>>nCopies(6, this::logIn))) {
        assertThat(result.get()).isEqualTo(service.accessToken());
      }
    } finally {
      threads.shutdown();
    }
    assertThat(service.requests()).hasSize(2);
  }

  @Test
  void aFreshTokenThatIsRefusedIsNotTriedAgainAndNotTold() {
    List<String> tried = new ArrayList<>();
    assertThatThrownBy(
            () ->
                tokens.logIn(
                    token -> {
                      tried.add(token);
                      String sasl =
                          Base64.getEncoder()
                              .encodeToString(("auth=Bearer " + token).getBytes(UTF_8));
                      throw new Tokens.Refused("no $1 '" + token.substring(0, 20) + "' in " + sasl);
                    }))
        .isInstanceOf(Tokens.Refused.class)
        .hasMessage("no $1 (secret) in (secret)");
    assertThat(tried).hasSize(1);
  }

  @Test
  void aTokenInTheCauseOfAFailureIsNotTold() {
    assertThatThrownBy(
            () ->
                tokens.logIn(
                    token -> {
                      throw new IOException("lost", new IllegalStateException(token));
                    }))
        .isExactlyInstanceOf(IOException.class)
        .hasMessage("lost")
        .hasNoCause();
  }

  @Test
  void aRefusedGrantIsAskedForAgainOnlyAfterAWhileOrWhenTheFileHasANewOne() throws Exception {
    service.revoke();
    for (int minutes : List.of(0, 14, 2)) {
      pass(minutes);
      assertThatThrownBy(this::logIn)
          .isInstanceOf(Tokens.Refused.class)
          .hasMessageContainingAll("invalid_grant", "kombridge login");
    }
    assertThat(service.requests()).hasSize(2);
    String grant = tokens.grant();
    configure(service.settings());
    assertThat(tokens.grant()).isNotEqualTo(grant);
    assertThat(logIn()).isEqualTo(service.accessToken());
  }

  @Test
  void aMistakenTokenInTheFileDoesNotCostTheStoredOne() throws Exception {
    Config before = config.get();
    logIn();
    configure(service.settingsWithoutToken() + "refresh-token = \"mistyped\"");
    assertThatThrownBy(this::logIn).isInstanceOf(Tokens.Refused.class);
    config.set(before);
    pass(60);
    assertThat(logIn()).isEqualTo(service.accessToken());
  }

  @Test
  void theStoredTokenServesAFileWithoutOneButNoOtherClient() throws Exception {
    logIn();
    configure(service.settingsWithoutToken());
    assertThat(logIn()).isEqualTo(service.accessToken());
    configure(service.settingsWithoutToken().replace("gateway", "other"));
    assertThatThrownBy(this::logIn)
        .isInstanceOf(Tokens.Refused.class)
        .hasMessageContaining("no refresh token yet");
  }

  @Test
  void theTokensOutliveAMoveToAnotherLyskomServer() throws IOException {
    String token = logIn();
    store.server().forgetServer();
    assertThat(logIn()).isEqualTo(token);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          503 | {"error": "invalid_grant"}           | status 503
          429 | {"error": "too_many"}                | status 429
          400 | {"error": "temporarily_unavailable"} | temporarily_unavailable
          403 | <html>                               | status 403
          200 | [1]                                  | no access_token
          307 | {}                                   | not followed
          """)
  void aServiceThatIsOutOfOrderHasNotRefused(int status, String body, String words)
      throws IOException {
    service.answerNext(status, body);
    assertThatThrownBy(this::logIn)
        .isExactlyInstanceOf(Tokens.Unavailable.class)
        .hasMessageContaining(words);
    assertThat(service.requests()).hasSize(1);
    assertThat(logIn()).isEqualTo(service.accessToken());
  }

  @Test
  void anAnswerHasALimit() {
    service.answerNext(200, " ".repeat(100_000));
    assertThatThrownBy(this::logIn).hasMessageContaining("too long");
  }

  @Test
  void secretsThatTheProviderEchoesAreNotTold() throws ConfigException {
    configure(service.settings() + "client-secret = \"s3/cr&t\"");
    service.answerNext(
        401,
        "{\"error\": \"invalid_client\", \"error_description\": \"bad s3/cr&t x=s3%2Fcr%26t\\nfor "
            + service.refreshToken()
            + "\"}");
    assertThatThrownBy(this::logIn)
        .isInstanceOf(Tokens.Refused.class)
        .hasMessageContaining("invalid_client: bad (secret) (secret) for (secret);");
    assertThat(service.requests().get(0)).containsEntry("client_secret", "s3/cr&t");
  }

  @Test
  void anAnswerWithoutARefreshTokenLeavesTheOldOneInUse() throws IOException {
    service.answerNext(200, "{\"access_token\": \"first\", \"expires_in\": \"60\"}");
    assertThat(tokens.<String>logIn(token -> token)).isEqualTo("first");
    pass(1);
    assertThat(tokens.<String>logIn(token -> token)).isEqualTo(service.accessToken());
  }

  @Test
  void noTokenIsSpentWhileTheStoreCannotBeWritten() {
    breakStore();
    assertThatThrownBy(this::logIn)
        .isExactlyInstanceOf(IOException.class)
        .hasMessageContaining("disk full");
    assertThat(service.requests()).isEmpty();
  }

  @Test
  void aTokenThatTheStoreCouldNotTakeIsNeitherUsedNorLost() throws IOException {
    service.beforeAnswer(this::breakStore);
    assertThatThrownBy(this::logIn).hasMessageContaining("cannot keep the OAuth tokens");
    service.beforeAnswer(() -> {});
    sql("DROP TRIGGER broken");
    assertThat(logIn()).isEqualTo(service.accessToken());
    assertThat(service.requests()).hasSize(1);
    pass(60);
    assertThat(logIn()).isEqualTo(service.accessToken());
  }
}
