package kombridge.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.hosting.SettingKey;
import kombridge.rig.Configs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tomlj.Toml;

class ConfigFileTest {
  private static final String LEAST =
      "[lyskom]\nperson = 17\npassword = \"hemligt\"\n[mail]\ndomain = \"Kom.Example.org\"\n";

  @TempDir Path folder;

  private Config read(byte[] content) throws IOException, ConfigException {
    return ConfigFile.read(Files.write(folder.resolve("k.toml"), content));
  }

  private Config read(String text) throws IOException, ConfigException {
    return read(text.getBytes(UTF_8));
  }

  @Test
  void theDefaultsAreTheStatedLimits() throws Exception {
    Config config = read(LEAST);
    assertThat(config.mail())
        .isEqualTo(new Config.Mailing("kom.example.org", false, 50_000_000, Optional.empty()));
    assertThat(config.limits())
        .isEqualTo(new Config.Limits(1_000_000, 100, 1000, 1000, 50, 8_000_000));
    assertThat(config.relay().retryFor()).hasDays(5);
    assertThat(config.smtp()).isEmpty();
    assertThat(config.toString()).doesNotContain("hemligt");
  }

  @Test
  void aMailboxNeedsNoDomainAndHasTlsByDefault() throws Exception {
    Config config =
        read(
            LEAST.replaceFirst("(?s)\\[mail].*", "")
                + "[mailbox]\naddress = 'kalle@Example.com'\nhost = 'imap'\npassword = 'p'\n"
                + "[relay]\nrate = ['30/1m', '500/1d']\n");
    assertThat(config.mailbox().orElseThrow())
        .extracting(Account::user, Account::tls, Account::port, Account::folder, Account::delete)
        .containsExactly("kalle@example.com", Config.Tls.IMPLICIT, 993, "INBOX", false);
    assertThat(config.relay().rates())
        .containsExactly(new Rate(30, Duration.ofMinutes(1)), new Rate(500, Duration.ofDays(1)));
  }

  @ParameterizedTest
  @CsvSource({
    "https://login.example.com/token, true",
    "http://127.0.0.1:8080/token, true",
    "http://[::1]/token, true",
    "http://login.example.com/token, false",
    "http://127.0.0.1.example.com/token, false",
    "http://localhost@example.com/token, false"
  })
  void tokensGoOnlyOverHttpsOrToThisMachine(String url, boolean allowed) {
    String text = LEAST + "[oauth]\nclient-id = 'c'\ntoken-url = '" + url + "'\n";
    assertThat(catchThrowable(() -> read(text)) == null).isEqualTo(allowed);
  }

  @Test
  void aMailboxHasPlusAddressesAndNoClaimOnItsProvidersDomain() {
    Config config = Configs.of(Configs.MAILBOX);
    assertThat(List.of(config.address("club"), config.sender("club")))
        .containsExactly("kalle+club@example.com", "kalle@example.com");
    assertThat(config.own().localPart("Kalle+Club+help@EXAMPLE.com")).contains("club+help");
    assertThat(List.of("club@example.com", "kalle@example.com", "kalle+club@example.org", "club"))
        .allMatch(address -> config.own().localPart(address).isEmpty());
    Config moved = Configs.of(Configs.MAILBOX + "[mail]\ndomain = 'kom.example.org'");
    assertThat(moved.own().localPart("club@kom.example.org")).contains("club");
  }

  @Test
  void aMistypedTokenIsNotShown() {
    assertThat(catchThrowable(() -> read(LEAST + "[oauth]\nrefresh-token = 1//hush\n")))
        .hasMessageContaining("refresh-token")
        .hasMessageNotContaining("hush");
  }

  @Test
  void theExampleLoadsAlsoWithAllItsSettingsTurnedOn() throws Exception {
    String example = Files.readString(Path.of("conf/kombridge.toml"));
    assertThat(read(example).conferences()).extracting(Conference::address).containsExactly("dev");
    assertThat(read(example.replaceAll("(?m)^#(?=\\[|[a-z-]+ = )", "")).conferences())
        .extracting(Conference::address)
        .containsExactly("dev", "club");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          max-sise = "1MB"                      | line 6: mail.max-sise: unknown key; did you mean max-size?
          state-dir = "/x"                      | line 6: mail.state-dir: unknown key; it belongs before the first table
          max-size = "lots"                     | line 6: mail.max-size: expected a size
          accept = true                         | line 6: mail.accept: expected one of "configured", "any"
          accept = any                          | line 6: accept:
          [smpt]                                | line 6: smpt: unknown key; did you mean smtp?
          [smtp]                                | line 6: smtp.listen: missing
          [smtp]/listen = "2525"                | line 7: smtp.listen: expected an address and a port
          [relay]/port = 70000                  | line 7: relay.port: expected a number from 1 to 65535
          [relay]/rate = ["30 a minute"]        | line 7: relay.rate: expected a number of mails and a time
          [mailbox]/host = "h"/password = "p"   | line 6: mailbox.address: missing
          [mailbox]/address = "a@b.se"/host = "h" | line 6: mailbox.password: missing
          [relay]/user = "u"                    | line 7: relay.user: a login needs password
          [conference]/number = 1               | line 6: conference: expected tables, each headed [[conference]]
          [[conference]]/address = "x"          | line 6: conference.number: missing
          [[conference]]/number = 1/deny = ["("] | line 8: conference.deny: expected a regular expression
          [[conference]]/number = 1/address = "p7" | line 8: conference.address: expected a local part
          [[conference]]/number = 1/subscribers = [/"a@example.com",/"a b"] | line 10: conference.subscribers: expected a mail address
          [[conference]]/number = 1/[[conference]]/number = 1 | line 9: conference.number: another conference
          """)
  void aMistakeNamesItsLineItsKeyAndWhatWasExpected(String lines, String message) {
    assertThatThrownBy(() -> read(LEAST + lines.replaceAll("(?<!\")/|/(?=[\\[a-w\"])", "\n")))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "password = hemligt",
        "password = \"hem\\ligt\"",
        "password = 31415926",
        "pasword = \"hemligt\"",
        "pasword = hemligt"
      })
  void noMessageShowsAPassword(String line) {
    assertThatThrownBy(() -> read(LEAST.replace("password = \"hemligt\"", line)))
        .hasMessageContaining("line 3")
        .hasMessageNotContainingAny("hem", "ligt", "31415926");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "ISO-8859-1", "UTF-16", "x-UTF-16LE-BOM"})
  void theFileIsReadAsEditorsSaveIt(String charset) throws Exception {
    String text =
        (charset.equals("UTF-8") ? "\ufeff" : "")
            + ("# Räksmörgås\n" + LEAST + "[[conference]]\nnumber = 4\nfooter = \"Hälsningar\"")
                .replace("\n", "\r\n");
    assertThat(read(text.getBytes(Charset.forName(charset))).conferences().get(0).footer())
        .isEqualTo("Hälsningar");
  }

  @Test
  void aPasswordComesFromAFileBesideItOrFromACredential() throws Exception {
    String text = LEAST.replace("password = \"hemligt\"", "password-file = \"secret\"");
    assertThatThrownBy(() -> read(text))
        .hasMessageContaining("line 3: lyskom.password-file: cannot read");
    Files.writeString(folder.resolve("lyskom-password"), "from systemd\n");
    assertThat(
            ConfigFile.parse(folder.resolve("k.toml"), text, Optional.of(folder))
                .lyskom()
                .password()
                .value())
        .isEqualTo("from systemd");
    Files.writeString(folder.resolve("secret"), "from a file\r\n");
    assertThat(read(text).lyskom().password().value()).isEqualTo("from a file");
  }

  @ParameterizedTest
  @CsvSource({
    "192.0.2.0/25, 192.0.2.127, true",
    "192.0.2.0/25, 192.0.2.128, false",
    "::1, ::1, true",
    "0.0.0.0/0, ::1, false",
    "2001:db8::/32, 2001:db8:1::9, true"
  })
  void aNetworkHoldsItsAddresses(String network, String address, boolean held) throws IOException {
    assertThat(Network.parse(network).orElseThrow().contains(InetAddress.getAllByName(address)[0]))
        .isEqualTo(held);
  }

  @Test
  void theSettingsCommandShowsEveryKeyOfAConference() {
    Section root = new Section(Toml.parse("[[conference]]"));
    new Schema(folder, Optional.empty()).config(root);
    assertThat(root.knownKeys().filter(key -> key.startsWith("conference.")))
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(SettingKey.values()).map(key -> "conference." + key.key()).toList());
  }

  @Test
  void theManualHasEverySettingAndNoOther() throws IOException {
    Section root =
        new Section(
            Toml.parse(
                String.join(
                    "\n",
                    "[smtp] [lmtp] [web] [metrics] [haver] [mailbox] [oauth] [alerts] [[conference]]"
                        .split(" ", -1))));
    new Schema(folder, Optional.empty()).config(root);
    List<String> keys = root.knownKeys().toList();
    List<String> documented = new ArrayList<>();
    List<String> prefixes = List.of("");
    for (String line : Files.readAllLines(Path.of("docs/settings.md"))) {
      if (line.startsWith("## `[")) {
        prefixes =
            Pattern.compile("\\[(\\w+)]")
                .matcher(line)
                .results()
                .map(table -> table.group(1) + ".")
                .toList();
      }
      if (line.startsWith("| `")) {
        prefixes.forEach(
            prefix -> documented.add(prefix + line.substring(3, line.indexOf('`', 3))));
      }
    }
    assertThat(documented)
        .containsExactlyInAnyOrderElementsOf(
            keys.stream()
                .filter(key -> keys.stream().noneMatch(other -> other.startsWith(key + ".")))
                .toList());
  }
}
