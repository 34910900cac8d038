package kombridge.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import kombridge.config.Citation;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.config.ConfigFile;
import kombridge.config.Language;
import kombridge.config.Network;
import kombridge.config.Secret;
import kombridge.kom.ConfNo;
import org.junit.jupiter.api.Test;

/** A released configuration means what it meant, also in what it leaves unsaid. */
@SuppressWarnings("deprecation")
class SettingsTest {
  @Test
  void everyReleasedSettingIsReadAsBefore() throws ConfigException {
    Config config = ConfigFile.read(Released.FOLDER.resolve("kombridge.toml"));

    assertThat(List.of(config.stateDir(), config.socket(), config.socketGroup()))
        .hasToString("[/srv/kombridge, Optional[/run/kb.sock], Optional[mail]]");
    assertThat(config.lyskom())
        .isEqualTo(
            new Config.Lyskom(
                "kom.example.org",
                4895,
                new ConfNo(17),
                new Secret("kom secret"),
                Duration.ofSeconds(30),
                Optional.of("lyskom.example.org:4895")));
    assertThat(config.mail())
        .isEqualTo(
            new Config.Mailing(
                "kom.example.org", true, 10 << 20, Optional.of("admin@example.org")));
    assertThat(config.importing())
        .isEqualTo(
            new Config.Import(
                true, "File %s: ", "File: ", false, true, Optional.of(pattern("kom(\\d+)@old"))));
    assertThat(config.limits()).isEqualTo(new Config.Limits(100_000, 10, 20, 30, 40, 1_000_000));
    assertThat(config.keep()).isEqualTo(new Config.Keep(days(1), days(2), days(3)));
    assertThat(config.smtp())
        .contains(
            new Config.Listener(
                address("127.0.0.1", 2525),
                config.smtp().orElseThrow().allow(),
                5,
                Duration.ofMinutes(1),
                Optional.of(Path.of("/etc/chain.pem")),
                Optional.of(Path.of("/etc/key.pem"))));
    assertThat(config.smtp().orElseThrow().allow())
        .extracting(Network::prefixBits)
        .containsExactly(8, 128);
    assertThat(config.lmtp())
        .contains(
            new Config.Listener(
                address("[::1]", 2424),
                List.of(),
                100,
                Duration.ofMinutes(5),
                Optional.empty(),
                Optional.empty()));
    assertThat(config.web())
        .contains(
            new Config.Web(
                address("127.0.0.1", 8025),
                "https://kom.example.org/mail",
                6,
                Duration.ofMillis(500)));
    assertThat(config.metrics()).contains(address("127.0.0.1", 9425));
    assertThat(config.relay())
        .isEqualTo(
            new Config.Relay(
                "relay.example.org",
                587,
                Config.Tls.STARTTLS,
                Optional.of(Path.of("/etc/ca.pem")),
                Optional.of("gateway"),
                Optional.of(new Secret("relay secret")),
                Duration.ofMinutes(2),
                Duration.ofMinutes(10),
                Duration.ofHours(2)));
    assertThat(config.lists())
        .isEqualTo(new Config.Lists(Language.SV, 2, days(7), days(1), true, 7));
    assertThat(config.conferences())
        .containsExactly(
            new Conference(
                new ConfNo(42),
                "dev",
                Optional.of("dev@lists.example.net"),
                List.of("ann@example.com"),
                Citation.SOME,
                "By %s in %c",
                true,
                true,
                false,
                Optional.of("5"),
                List.of(pattern("^List-Id:")),
                List.of(pattern("^Subject: buy")),
                Optional.of(new ConfNo(43))));
  }

  /** The released constructors give any later setting the released behaviour, as must the file. */
  @Test
  void everyDefaultIsTheReleasedOne() throws ConfigException {
    String least =
        """
        lyskom = {person = 17, password = "x"}
        mail.domain = "example.org"
        conference = [{number = 42}]
        """;
    Optional<String> none = Optional.empty();

    assertThat(ConfigFile.parse(Path.of("k.toml"), least, Optional.empty()))
        .isEqualTo(
            new Config(
                Path.of("/var/lib/kombridge"),
                Optional.empty(),
                none,
                new Config.Lyskom(
                    "localhost",
                    4894,
                    new ConfNo(17),
                    new Secret("x"),
                    Duration.ofSeconds(20),
                    none),
                new Config.Mailing("example.org", false, 50_000_000, none),
                new Config.Import(
                    false, "Bilaga (%s) till: ", "Bilaga till: ", true, false, Optional.empty()),
                new Config.Limits(1_000_000, 100, 1000, 1000, 50, 8_000_000),
                new Config.Keep(days(7), days(7), days(30)),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                new Config.Relay(
                    "localhost",
                    25,
                    Config.Tls.NONE,
                    Optional.empty(),
                    none,
                    Optional.empty(),
                    Duration.ofMinutes(1),
                    Duration.ofMinutes(5),
                    days(5)),
                new Config.Lists(Language.EN, 4, days(14), days(3), false, 20),
                List.of(
                    new Conference(
                        new ConfNo(42),
                        "42",
                        none,
                        List.of(),
                        Citation.NONE,
                        "",
                        false,
                        false,
                        true,
                        none,
                        List.of(),
                        List.of(),
                        Optional.empty()))));
  }

  private static Duration days(int count) {
    return Duration.ofDays(count);
  }

  private static InetSocketAddress address(String host, int port) {
    return InetSocketAddress.createUnresolved(host, port);
  }

  private static com.google.re2j.Pattern pattern(String text) {
    return com.google.re2j.Pattern.compile(text, com.google.re2j.Pattern.CASE_INSENSITIVE);
  }
}
