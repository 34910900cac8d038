package kombridge.exporter;

import jakarta.mail.AuthenticationFailedException;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import kombridge.blame.Fault;
import kombridge.config.Addresses;
import kombridge.config.CaFile;
import kombridge.config.Config;
import kombridge.config.Secret;
import kombridge.mime.Plain;
import kombridge.oauth.Tokens;
import kombridge.store.Store;

/** Connects to the relay, starts TLS and logs in, by password or by token. */
final class RelayLogin {
  private RelayLogin() {}

  static Relay connect(Store store) throws IOException {
    Config config = store.config();
    Config.Relay relay = config.relay();
    if (!needsToken(config)) {
      return connect(config, Optional.empty());
    }
    try {
      if (relay.tls() == Config.Tls.NONE && !Addresses.isLoopback(relay.host())) {
        throw new Tokens.Refused(Relay.name(relay) + " gets no token without TLS; set relay.tls");
      }
      return new Tokens(store).logIn(token -> connect(config, Optional.of(token)));
    } catch (Tokens.Refused e) {
      throw shutOut(String.valueOf(e.getMessage()), e);
    }
  }

  static Relay connect(Config config, Optional<String> token) throws IOException {
    Config.Relay relay = config.relay();
    RelaySockets sockets = new RelaySockets();
    Properties properties = properties(relay, config.mail().domain(), sockets);
    token.ifPresent(given -> properties.put("mail.smtp.auth.mechanisms", "XOAUTH2"));
    RelayTransport transport =
        new RelayTransport(Session.getInstance(properties), sockets, token.isPresent());
    try {
      transport.connect(
          relay.host(),
          relay.port(),
          relay.user().orElse(null),
          token.or(() -> relay.password().map(Secret::value)).orElse(null));
      return new Relay(relay, transport);
    } catch (MessagingException e) {
      String greeting = transport.greeting();
      String busy = greeting.startsWith("4") ? greeting : transport.farewell();
      if (!busy.isEmpty()) {
        throw new Relay.Lost(Fault.UNKNOWN, Reply.Reach.ALL, Relay.name(relay) + ": " + busy, e);
      }
      if (e instanceof AuthenticationFailedException) {
        String words = Relay.name(relay) + " refused the login: " + Plain.cause(e);
        throw token.isPresent() && transport.getLastReturnCode() >= 500
            ? new Tokens.Refused(words + "; check relay.user and oauth.scope")
            : shutOut(words, e);
      }
      throw greeting.startsWith("5")
          ? shutOut(Relay.name(relay) + " refused the connection: " + greeting, e)
          : new IOException(Relay.name(relay) + ": " + Plain.cause(e), e);
    }
  }

  static boolean needsToken(Config config) {
    return config.oauth().isPresent()
        && config.relay().user().isPresent()
        && config.relay().password().isEmpty();
  }

  private static Relay.Lost shutOut(String words, Throwable cause) {
    return new Relay.Lost(Fault.SETUP, Reply.Reach.DELIVERY, words, cause);
  }

  private static Properties properties(Config.Relay relay, String domain, RelaySockets sockets)
      throws IOException {
    Properties properties = new Properties();
    // Time-outs are infinite by default, and STARTTLS falls back to plain text unless required.
    List.of("connectiontimeout", "timeout", "writetimeout")
        .forEach(
            name -> properties.put("mail.smtp." + name, Long.toString(relay.timeout().toMillis())));
    Map.of(
            "starttls.enable",
            relay.tls() == Config.Tls.STARTTLS,
            "starttls.required",
            relay.tls() == Config.Tls.STARTTLS,
            "ssl.enable",
            relay.tls() == Config.Tls.IMPLICIT,
            "ssl.checkserveridentity",
            true,
            "socketFactory.fallback",
            false,
            "quitwait",
            false,
            "auth",
            relay.user().isPresent())
        .forEach((name, value) -> properties.put("mail.smtp." + name, value.toString()));
    properties.put("mail.smtp.localhost", domain);
    properties.put("mail.smtp.socketFactory", sockets);
    if (relay.caFile().isPresent()) {
      properties.put("mail.smtp.ssl.socketFactory", CaFile.trusting("relay", relay.caFile().get()));
    }
    return properties;
  }
}
