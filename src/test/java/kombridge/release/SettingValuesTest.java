package kombridge.release;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import kombridge.config.Account;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.config.ConfigFile;
import kombridge.config.Network;
import kombridge.config.OAuth;
import kombridge.config.Secret;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/**
 * Each setting of releases 0.2.0 and 0.3.0 means what it meant, both when it is given and when it
 * is left out. The settings are compared one by one, so a setting that a later release adds changes
 * nothing here.
 */
@SuppressWarnings("deprecation")
class SettingValuesTest {
  private static final String UNSET = "";

  private static final String REQUIRED =
      """
      lyskom = {person = 17, password = "x"}
      mail.domain = "example.org"
      """;

  /** The tables that have defaults, each with only its required keys. */
  private static final String LEAST =
      REQUIRED
          + """
          smtp.listen = "localhost:1"
          lmtp.listen = "localhost:2"
          web = {listen = "localhost:3", url = "http://localhost"}
          [haver]
          [[conference]]
          number = 42
          """;

  /** A key, where its value ends up, and that value in a release's sample and at its least. */
  record Setting(String key, Function<Config, Object> place, String given, String least) {}

  private static final List<Setting> OF_0_2 =
      List.of(
          setting("state-dir", Config::stateDir, "/srv/kombridge", "/var/lib/kombridge"),
          setting("socket", Config::socket, "/run/kb.sock", UNSET),
          setting("socket-group", Config::socketGroup, "mail", UNSET),
          setting("lyskom.host", c -> c.lyskom().host(), "kom.example.org", "localhost"),
          setting("lyskom.port", c -> c.lyskom().port(), 4895, 4894),
          setting("lyskom.person", c -> c.lyskom().person(), 18, 17),
          setting("lyskom.password-file", c -> c.lyskom().password(), "file secret", "x"),
          setting("lyskom.timeout", c -> c.lyskom().timeout(), ofSeconds(30), ofSeconds(20)),
          setting(
              "lyskom.canonical-name",
              c -> c.lyskom().canonicalName(),
              "lyskom.example.org:4895",
              UNSET),
          setting("mail.domain", c -> c.mail().domain(), "kom.example.org", "example.org"),
          setting("mail.accept", c -> c.mail().acceptAny(), true, false),
          setting("mail.max-size", c -> c.mail().maxSize(), 10 << 20, 50_000_000),
          setting("mail.postmaster", c -> c.mail().postmaster(), 5, UNSET),
          setting("mail.authserv-id", c -> c.mail().authservId(), "mx.example.org", UNSET),
          setting("import.tidy", c -> c.importing().tidy(), true, false),
          setting("import.attachments", c -> c.importing().footnotes(), true, false),
          setting(
              "import.attachment-prefix",
              c -> c.importing().attachmentPrefix(),
              "File %s: ",
              "Bilaga (%s) till: "),
          setting(
              "import.unnamed-attachment-prefix",
              c -> c.importing().unnamedPrefix(),
              "File: ",
              "Bilaga till: "),
          setting("import.mx-date", c -> c.importing().mxDate(), false, true),
          setting("import.keep-html", c -> c.importing().keepHtml(), true, false),
          setting(
              "import.exporter-id-pattern",
              c -> c.importing().exporterIdPattern(),
              "kom(\\d+)@old",
              UNSET),
          setting("limits.headers", c -> c.limits().headers(), 100_000, 1_000_000),
          setting("limits.nesting", c -> c.limits().nesting(), 10, 100),
          setting("limits.parts", c -> c.limits().parts(), 20, 1000),
          setting("limits.recipients", c -> c.limits().recipients(), 30, 1000),
          setting("limits.received", c -> c.limits().received(), 40, 50),
          setting("limits.body", c -> c.limits().body(), 512 << 10, 8_000_000),
          setting("keep.raw", c -> c.keep().raw(), ofDays(1), ofDays(7)),
          setting("keep.sent", c -> c.keep().sent(), ofDays(2), ofDays(7)),
          setting("keep.held", c -> c.keep().held(), ofDays(3), ofDays(30)),
          setting("keep.held-size", c -> c.keep().heldSize(), 1_000_000_000, UNSET),
          setting("keep.files-size", c -> c.keep().filesSize(), 10_000_000_000L, UNSET),
          setting(
              "smtp.listen", c -> c.smtp().orElseThrow().listen(), "127.0.0.1:2525", "localhost:1"),
          setting("smtp.allow", c -> c.smtp().orElseThrow().allow(), "127.0.0.0/8", UNSET),
          setting("smtp.max-connections", c -> c.smtp().orElseThrow().maxConnections(), 5, 100),
          setting(
              "smtp.idle-timeout",
              c -> c.smtp().orElseThrow().idleTimeout(),
              ofMinutes(1),
              ofMinutes(5)),
          setting(
              "smtp.certificate",
              c -> c.smtp().orElseThrow().certificate(),
              "/etc/chain.pem",
              UNSET),
          setting("smtp.key", c -> c.smtp().orElseThrow().key(), "/etc/key.pem", UNSET),
          setting("lmtp.listen", c -> c.lmtp().orElseThrow().listen(), "[::1]:2424", "localhost:2"),
          setting("lmtp.allow", c -> c.lmtp().orElseThrow().allow(), "0:0:0:0:0:0:0:1/128", UNSET),
          setting("lmtp.max-connections", c -> c.lmtp().orElseThrow().maxConnections(), 8, 100),
          setting(
              "lmtp.idle-timeout",
              c -> c.lmtp().orElseThrow().idleTimeout(),
              ofMinutes(2),
              ofMinutes(5)),
          setting(
              "lmtp.certificate",
              c -> c.lmtp().orElseThrow().certificate(),
              "/etc/lmtp-chain.pem",
              UNSET),
          setting("lmtp.key", c -> c.lmtp().orElseThrow().key(), "/etc/lmtp-key.pem", UNSET),
          setting(
              "web.listen", c -> c.web().orElseThrow().listen(), "127.0.0.1:8025", "localhost:3"),
          setting(
              "web.url",
              c -> c.web().orElseThrow().url(),
              "https://kom.example.org/mail",
              "http://localhost"),
          setting("web.max-connections", c -> c.web().orElseThrow().maxConnections(), 6, 100),
          setting(
              "web.idle-timeout",
              c -> c.web().orElseThrow().idleTimeout(),
              ofMillis(500),
              ofSeconds(30)),
          setting("metrics.listen", Config::metrics, "127.0.0.1:9425", UNSET),
          setting("relay.host", c -> c.relay().host(), "relay.example.org", "localhost"),
          setting("relay.port", c -> c.relay().port(), 4650, 25),
          setting("relay.tls", c -> c.relay().tls(), "IMPLICIT", "NONE"),
          setting("relay.ca-file", c -> c.relay().caFile(), "/etc/ca.pem", UNSET),
          setting("relay.user", c -> c.relay().user(), "gateway", UNSET),
          setting("relay.password", c -> c.relay().password(), "relay secret", UNSET),
          setting("relay.timeout", c -> c.relay().timeout(), ofMinutes(2), ofMinutes(1)),
          setting("relay.connections", c -> c.relay().connections(), 9, 5),
          setting("relay.retry-after", c -> c.relay().retryAfter(), ofMinutes(10), ofMinutes(5)),
          setting("relay.retry-for", c -> c.relay().retryFor(), ofHours(2), ofDays(5)),
          setting("lists.language", c -> c.lists().language(), "SV", "EN"),
          setting("lists.bounce-threshold", c -> c.lists().bounceThreshold(), 2, 4),
          setting("lists.bounce-half-life", c -> c.lists().bounceHalfLife(), ofDays(7), ofDays(14)),
          setting("lists.confirm-within", c -> c.lists().confirmWithin(), ofDays(1), ofDays(3)),
          setting("lists.personal-mail", c -> c.lists().personalMail(), true, false),
          setting("lists.personal-mail-per-hour", c -> c.lists().personalPerHour(), 7, 20),
          setting(
              "haver.host", c -> c.haver().orElseThrow().host(), "chat.example.org", "localhost"),
          setting("haver.port", c -> c.haver().orElseThrow().port(), 7576, 7575),
          setting("haver.name", c -> c.haver().orElseThrow().name(), "Bridge", "kombridge"),
          setting("haver.password", c -> c.haver().orElseThrow().password(), "chat secret", UNSET),
          setting("conference.number", c -> first(c).number(), 44, 42),
          setting("conference.address", c -> first(c).address(), "dev", "42"),
          setting("conference.list", c -> first(c).list(), "dev@lists.example.net", UNSET),
          setting("conference.off-list", c -> first(c).offList(), "AUTHOR", "CONFERENCE"),
          setting("conference.tidy", c -> first(c).tidy(), false, UNSET),
          setting("conference.subscribers", c -> first(c).subscribers(), "ann@example.com", UNSET),
          setting("conference.subscribe-by-mail", c -> first(c).subscribeByMail(), true, false),
          setting("conference.subscribers-only", c -> first(c).subscribersOnly(), true, false),
          setting("conference.moderated", c -> first(c).hosting().moderated(), true, false),
          setting("conference.pass-on", c -> first(c).passOn(), false, true),
          setting("conference.pass-on-from", c -> first(c).hosting().fromAnyone(), true, false),
          setting("conference.reply-to", c -> first(c).hosting().replyToAuthor(), true, false),
          setting(
              "conference.subject-prefix", c -> first(c).hosting().subjectPrefix(), "[dev]", UNSET),
          setting("conference.digest-size", c -> first(c).hosting().digestSize(), 50_000, 200_000),
          setting("conference.citation", c -> first(c).citation(), "ALL", "NONE"),
          setting("conference.footer", c -> first(c).footer(), "By %s in %c", UNSET),
          setting("conference.sender", c -> first(c).sender(), "keeper@example.org", UNSET),
          setting("conference.announce", c -> first(c).announce(), "lobby", UNSET),
          setting("conference.allow", c -> first(c).allow(), "^List-Id:", UNSET),
          setting("conference.deny", c -> first(c).deny(), "^Subject: buy", UNSET),
          setting("conference.denied-to", c -> first(c).deniedTo(), 43, UNSET));

  private static final String LEAST_OF_0_3 =
      """
      lyskom = {person = 17, password = "x"}
      mailbox = {address = "kom@example.net", host = "localhost"}
      oauth = {token-url = "https://localhost/token", client-id = "id"}
      alerts.to = [5]
      [[conference]]
      number = 42
      """;

  private static final List<Setting> OF_0_3 =
      List.of(
          setting("lyskom.person", c -> c.lyskom().person(), 18, 17),
          setting("lyskom.password", c -> c.lyskom().password(), "secret", "x"),
          setting("mail.domain", c -> c.mail().domain(), "kom.example.org", "example.net"),
          setting("keep.originals", c -> c.keep().originals(), 5_000_000_000L, UNSET),
          setting(
              "relay.rate",
              c -> c.relay().rates().stream().map(r -> r.mails() + "/" + r.period()).toList(),
              "30/PT1M 500/PT24H",
              UNSET),
          setting("mailbox.address", c -> box(c).address(), "kalle@example.com", "kom@example.net"),
          setting("mailbox.host", c -> box(c).host(), "imap.example.com", "localhost"),
          setting("mailbox.port", c -> box(c).port(), 1430, 993),
          setting("mailbox.tls", c -> box(c).tls(), "STARTTLS", "IMPLICIT"),
          setting("mailbox.ca-file", c -> box(c).caFile(), "/etc/ca.pem", UNSET),
          setting("mailbox.user", c -> box(c).user(), "kalle", "kom@example.net"),
          setting("mailbox.password", c -> box(c).password(), "mailbox secret", UNSET),
          setting("mailbox.folder", c -> box(c).folder(), "Lists", "INBOX"),
          setting("mailbox.delete", c -> box(c).delete(), true, false),
          setting("mailbox.timeout", c -> box(c).timeout(), ofMinutes(2), ofMinutes(1)),
          setting("mailbox.poll", c -> box(c).poll(), ofSeconds(30), ofSeconds(10)),
          setting(
              "oauth.token-url",
              c -> oauth(c).tokenUrl(),
              "https://example.com/token",
              "https://localhost/token"),
          setting(
              "oauth.device-url", c -> oauth(c).deviceUrl(), "https://example.com/device", UNSET),
          setting(
              "oauth.authorize-url",
              c -> oauth(c).authorizeUrl(),
              "https://example.com/auth",
              UNSET),
          setting("oauth.client-id", c -> oauth(c).clientId(), "gateway", "id"),
          setting("oauth.client-secret", c -> oauth(c).clientSecret(), "client secret", UNSET),
          setting("oauth.scope", c -> oauth(c).scope(), "mail offline", UNSET),
          setting("oauth.refresh-token", c -> oauth(c).refreshToken(), "first token", UNSET),
          setting("alerts.to", c -> c.alerts().orElseThrow().to(), "ops@example.org 7", 5),
          setting("alerts.after", c -> c.alerts().orElseThrow().after(), ofHours(1), ofMinutes(15)),
          setting("conference.number", c -> first(c).number(), 44, 42),
          setting(
              "conference.aliases",
              c -> first(c).identity().aliases(),
              "club club@old.example",
              UNSET),
          setting(
              "conference.list-id", c -> first(c).identity().listId(), "club.old.example", UNSET),
          setting("conference.reply-to-all", c -> first(c).hosting().replyToAll(), true, false),
          setting(
              "conference.send-after",
              c -> first(c).hosting().sendAfter(),
              ofMinutes(2),
              ofMinutes(0)),
          setting(
              "conference.members-may-post",
              c -> first(c).hosting().membersMayPost(),
              true,
              false));

  /**
   * A release's sample file, a file with only the required keys, and the settings in the sample.
   */
  record Release(String sample, String least, List<Setting> settings) {
    Map<String, String> valuesIn(Config config) {
      return byKey(setting -> words(setting.place().apply(config)));
    }

    Map<String, String> byKey(Function<Setting, String> value) {
      return settings.stream().collect(toMap(Setting::key, value));
    }
  }

  static final List<Release> RELEASES =
      List.of(
          new Release("kombridge-0.2.toml", LEAST, OF_0_2),
          new Release("kombridge-0.3.toml", LEAST_OF_0_3, OF_0_3));

  @ParameterizedTest(name = "{index}")
  @FieldSource("RELEASES")
  void everySettingThatIsGivenIsReadAsBefore(Release release) throws ConfigException {
    Config config = ConfigFile.read(Released.FOLDER.resolve(release.sample()));

    assertThat(release.valuesIn(config))
        .containsExactlyInAnyOrderEntriesOf(release.byKey(Setting::given));
  }

  @ParameterizedTest(name = "{index}")
  @FieldSource("RELEASES")
  void everySettingThatIsLeftOutHasItsReleasedDefault(Release release) throws ConfigException {
    assertThat(release.valuesIn(parse(release.least())))
        .containsExactlyInAnyOrderEntriesOf(release.byKey(Setting::least));
  }

  @ParameterizedTest(name = "{index}")
  @FieldSource("RELEASES")
  void everyKeyOfTheSampleIsComparedAndDiffersFromItsDefault(Release release) throws IOException {
    List<String> keys = new ArrayList<>();
    String table = "";
    for (String line : Released.lines(release.sample())) {
      if (line.startsWith("[")) {
        table = line.replaceAll("[\\[\\]]", "") + ".";
      } else if (line.matches("[a-z-]+ = .*")) {
        keys.add(table + line.substring(0, line.indexOf(' ')));
      }
    }

    assertThat(release.settings()).extracting(Setting::key).containsExactlyElementsOf(keys);
    assertThat(release.settings()).noneMatch(setting -> setting.given().equals(setting.least()));
  }

  @Test
  void theWordsForTheDefaultsMayBeWrittenOut() throws ConfigException {
    String words =
        """
        mail.accept = "configured"
        import.attachments = "comment"
        relay.tls = "none"
        lists.language = "en"
        """;
    String inConference =
        """
        off-list = "conference"
        pass-on-from = "subscribers"
        reply-to = "list"
        citation = "none"
        """;

    assertThat(parse(words + LEAST + inConference)).isEqualTo(parse(LEAST));
  }

  @Test
  void withoutTheirTablesThereAreNoListenersAndNoChat() throws ConfigException {
    Config config = parse(REQUIRED);

    assertThat(
            List.of(config.smtp(), config.lmtp(), config.web(), config.metrics(), config.haver()))
        .allMatch(Optional::isEmpty);
  }

  @Test
  void theRelaysPortIs465WithImplicitTls() throws ConfigException {
    assertThat(parse("relay.tls = 'implicit'\n" + LEAST).relay().port()).isEqualTo(465);
  }

  @Test
  void aConferenceIsAsTidyAsTheImportUnlessItSaysOtherwise() throws ConfigException {
    Config config =
        parse("import.tidy = true\n" + LEAST + "[[conference]]\nnumber = 43\ntidy = false\n");

    assertThat(config.conferences())
        .extracting(conference -> config.isTidy(conference.number()))
        .containsExactly(true, false);
  }

  @Test
  void theChatsPasswordMayBeInAFile() throws ConfigException {
    Config config = parse(REQUIRED + "haver.password-file = 'password'\n");

    assertThat(config.haver().orElseThrow().password()).contains(new Secret("file secret"));
  }

  @Test
  void theSecretsOfTheMailboxAndOfOAuthMayBeInFiles() throws ConfigException {
    Config config =
        parse(
            LEAST_OF_0_3
                .replace("host =", "password-file = 'password', host =")
                .replace(
                    "client-id",
                    "client-secret-file = 'password', refresh-token-file = 'password', client-id"));

    assertThat(
            List.of(
                box(config).password(), oauth(config).clientSecret(), oauth(config).refreshToken()))
        .containsOnly(Optional.of(new Secret("file secret")));
  }

  private static Setting setting(
      String key, Function<Config, Object> place, Object given, Object least) {
    return new Setting(key, place, given.toString(), least.toString());
  }

  private static Conference first(Config config) {
    return config.conferences().get(0);
  }

  private static Config parse(String text) throws ConfigException {
    return ConfigFile.parse(Released.FOLDER.resolve("k.toml"), text, Optional.empty());
  }

  private static Account box(Config config) {
    return config.mailbox().orElseThrow();
  }

  private static OAuth oauth(Config config) {
    return config.oauth().orElseThrow();
  }

  private static String words(Object value) {
    if (value instanceof Optional<?> optional) {
      return optional.map(SettingValuesTest::words).orElse(UNSET);
    }
    if (value instanceof List<?> list) {
      return list.stream().map(SettingValuesTest::words).collect(joining(" "));
    }
    if (value instanceof InetSocketAddress address) {
      return address.getHostString() + ":" + address.getPort();
    }
    if (value instanceof Network network) {
      return network.base().getHostAddress() + "/" + network.prefixBits();
    }
    return value instanceof Secret secret ? secret.value() : value.toString();
  }
}
