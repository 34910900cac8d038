package kombridge.checkup;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.config.Config;
import kombridge.exporter.Relay;
import kombridge.exporter.Sender;
import kombridge.store.Stamps;

/** Tries the relay, without sending mail, and reads the settings of a Postfix on this machine. */
public final class MailServerChecks {
  private static final String POSTCONF = "/usr/sbin/postconf";

  private MailServerChecks() {}

  public static List<Finding> relay(Config config) {
    List<Finding> findings = new ArrayList<>();
    try (Relay relay = Relay.connect(config)) {
      findings.addAll(trySenders(relay, config, senders(config)));
      relay
          .sizeLimit()
          .flatMap(limit -> size("relay", limit, "its limit", config))
          .ifPresent(findings::add);
    } catch (IOException e) {
      findings.add(
          Finding.failed(
              "relay",
              String.valueOf(e.getMessage()),
              e,
              "check that the mail server runs, and the settings in [relay] (a private certificate"
                  + " needs ca-file)"));
    }
    return findings;
  }

  private static List<Sender> senders(Config config) {
    return StoreChecks.lookUp(
            config,
            store ->
                Sender.all(config, store.served().all(), store.subscribers()::any, store.stamps()))
        .orElseGet(
            () ->
                Sender.all(
                    config, config.conferences(), number -> false, new Stamps(new byte[32])));
  }

  private static List<Finding> trySenders(Relay relay, Config config, List<Sender> senders)
      throws IOException {
    String name = config.relay().host() + ":" + config.relay().port();
    // Any address outside will do to learn whether it relays.
    String recipient =
        config.conferences().stream()
            .flatMap(
                conference ->
                    Stream.concat(conference.list().stream(), conference.subscribers().stream()))
            .findFirst()
            .orElse("postmaster@example.net");
    List<Finding> findings = new ArrayList<>();
    // A relay may limit the tries, so those that matter most come first.
    List<Sender> inOrder =
        senders.stream().sorted(Comparator.comparing(sender -> !sender.essential())).toList();
    for (Sender sender : inOrder) {
      Optional<String> objection;
      try {
        objection = relay.objection(sender.address(), recipient);
      } catch (IOException e) {
        if (sender.equals(inOrder.get(0)) && !(e instanceof Relay.Busy)) {
          throw e;
        }
        findings.add(
            Finding.warning(
                "relay",
                sender.address()
                    + " and any further senders could not be tried: "
                    + e.getMessage()));
        break;
      }
      objection.ifPresent(
          words ->
              findings.add(
                  new Finding(
                      sender.essential() ? Finding.Result.FAILED : Finding.Result.WARNING,
                      "relay",
                      "%s refuses mail from %s (the sender of %s) to %s: %s; let it relay for this machine and this sender, or set relay.user"
                          .formatted(name, sender.address(), sender.use(), recipient, words))));
    }
    if (findings.isEmpty()) {
      findings.add(
          Finding.ok(
              "relay",
              name
                  + " answers"
                  + (config.relay().tls() == Config.Tls.NONE ? "" : ", with a trusted certificate,")
                  + " and takes mail from "
                  + inOrder.get(0).address()
                  + (senders.size() == 1 ? "" : " and the gateway's other sender addresses")));
    }
    return findings;
  }

  /** Nothing if mail comes by a mailbox, or there is no configured Postfix. */
  public static List<Finding> postfix(Config config) throws IOException, InterruptedException {
    if (config.mailbox().isPresent() || !Files.isExecutable(Path.of(POSTCONF))) {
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
                  + " users; remove the domain from mydestination, unless each address has an"
                  + " alias"));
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
                String.format(
                    "it takes mail of %s bytes at most, and mail.max-size is %s; raise %s, or"
                        + " lower mail.max-size",
                    limit, wanted, setting)));
  }
}
