package kombridge.checkup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.exporter.Relay;
import org.apiguardian.api.API;

/** Tries the relay, without sending mail, and reads the settings of a Postfix on this machine. */
@API(status = INTERNAL)
public final class MailServerChecks {
  private static final String POSTCONF = "/usr/sbin/postconf";

  private MailServerChecks() {}

  public static List<Finding> relay(Config config) {
    String name = config.relay().host() + ":" + config.relay().port();
    String sender =
        config.address(
            config.conferences().stream()
                .map(Conference::address)
                .findFirst()
                .orElse("postmaster"));
    // Any address outside will do to learn whether it relays.
    String recipient =
        config.conferences().stream()
            .flatMap(
                conference ->
                    Stream.concat(conference.list().stream(), conference.subscribers().stream()))
            .findFirst()
            .orElse("postmaster@example.net");
    try (Relay relay = Relay.connect(config)) {
      List<Finding> findings = new ArrayList<>();
      findings.add(
          relay
              .objection(sender, recipient)
              .map(
                  words ->
                      Finding.failed(
                          "relay",
                          name
                              + " refuses mail from "
                              + sender
                              + " to "
                              + recipient
                              + ": "
                              + words
                              + "; let it relay for this machine and this sender, or set"
                              + " relay.user"))
              .orElse(
                  Finding.ok(
                      "relay",
                      name
                          + " answers"
                          + (config.relay().tls() == Config.Tls.NONE
                              ? ""
                              : ", with a trusted certificate,")
                          + " and takes mail from "
                          + sender)));
      relay
          .sizeLimit()
          .flatMap(limit -> size("relay", limit, "its limit", config))
          .ifPresent(findings::add);
      return findings;
    } catch (IOException e) {
      return List.of(
          Finding.failed(
              "relay",
              e.getMessage()
                  + "; check that the mail server runs, and the settings in [relay] (a private"
                  + " certificate needs ca-file)"));
    }
  }

  /** Nothing if there is no Postfix, or it has no configuration. */
  public static List<Finding> postfix(Config config) throws IOException, InterruptedException {
    if (!Files.isExecutable(Path.of(POSTCONF))) {
      return List.of();
    }
    Process postconf =
        new ProcessBuilder(POSTCONF, "-xh", "message_size_limit", "mydestination")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    List<String> values =
        new String(postconf.getInputStream().readAllBytes(), UTF_8).lines().toList();
    if (postconf.waitFor() != 0 || values.size() != 2) {
      return List.of();
    }
    List<Finding> findings = new ArrayList<>();
    if (values.get(0).matches("[1-9]\\d{0,17}")) {
      size("postfix", Long.parseLong(values.get(0)), "message_size_limit", config)
          .ifPresent(findings::add);
    }
    if (Stream.of(values.get(1).split("[\\s,]+", -1))
        .anyMatch(config.mail().domain()::equalsIgnoreCase)) {
      findings.add(
          Finding.warning(
              "postfix",
              config.mail().domain()
                  + " is in mydestination, so Postfix refuses the gateway's addresses as unknown"
                  + " users; take it out, unless each address has an alias"));
    }
    return findings;
  }

  private static Optional<Finding> size(String what, long limit, String setting, Config config) {
    long wanted = config.mail().maxSize();
    return limit >= wanted
        ? Optional.empty()
        : Optional.of(
            Finding.warning(
                what,
                "it takes mail of "
                    + limit
                    + " bytes at most, and mail.max-size is "
                    + wanted
                    + "; raise "
                    + setting
                    + ", or lower mail.max-size"));
  }
}
