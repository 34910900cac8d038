package kombridge.mailbox;

import java.io.IOException;
import java.util.List;
import java.util.Properties;
import java.util.regex.Pattern;
import kombridge.config.Account;
import kombridge.config.Addresses;
import kombridge.config.CaFile;
import kombridge.config.Config;
import kombridge.config.Secret;
import kombridge.mime.Plain;
import kombridge.oauth.Tokens;
import org.eclipse.angus.mail.iap.BadCommandException;
import org.eclipse.angus.mail.iap.CommandFailedException;
import org.eclipse.angus.mail.iap.ProtocolException;
import org.eclipse.angus.mail.imap.protocol.IMAPProtocol;
import org.eclipse.angus.mail.util.MailLogger;

/** Makes logged-in IMAP connections. With TLS, the certificate is verified. */
final class ImapLogin {
  /** RFC 5530's codes for a refusal that says nothing about the password. */
  private static final Pattern PASSING = Pattern.compile("\\[(UNAVAILABLE|LIMIT|INUSE|SERVERBUG)]");

  private ImapLogin() {}

  /**
   * Logs in with the account's password, or else with the token.
   *
   * @throws Tokens.Refused if the server does not accept it
   */
  static IMAPProtocol open(Account account, Secret secret) throws IOException {
    if (account.password().isEmpty()
        && account.tls() == Config.Tls.NONE
        && !Addresses.isLoopback(account.host())) {
      throw new IOException("the OAuth token is not sent without TLS; set mailbox.tls");
    }
    IMAPProtocol imap = connect(account);
    try {
      secure(imap, account);
      logIn(imap, account, secret);
      return imap;
    } catch (IOException | RuntimeException e) {
      imap.disconnect();
      throw e;
    }
  }

  private static IMAPProtocol connect(Account account) throws IOException {
    Properties properties = new Properties();
    List.of("connectiontimeout", "timeout")
        .forEach(
            name ->
                properties.put("mail.imap." + name, Long.toString(account.timeout().toMillis())));
    properties.put("mail.imap.ssl.checkserveridentity", "true");
    properties.put("mail.imap.socketFactory.fallback", "false");
    if (account.caFile().isPresent()) {
      properties.put(
          "mail.imap.ssl.socketFactory", CaFile.trusting("mailbox", account.caFile().get()));
    }
    try {
      return new IMAPProtocol(
          "imap",
          account.host(),
          account.port(),
          properties,
          account.tls() == Config.Tls.IMPLICIT,
          new MailLogger(ImapLogin.class, "IMAP", false, null));
    } catch (IOException | ProtocolException e) {
      throw new IOException(
          "cannot connect: " + words(e) + "; check mailbox.host, mailbox.port and mailbox.tls", e);
    }
  }

  private static void secure(IMAPProtocol imap, Account account) throws IOException {
    if (account.tls() != Config.Tls.STARTTLS) {
      return;
    }
    if (!imap.hasCapability("STARTTLS")) {
      throw new IOException("the server does not offer STARTTLS");
    }
    try {
      imap.startTLS();
      imap.capability();
    } catch (ProtocolException e) {
      throw new IOException("cannot start TLS: " + words(e), e);
    }
  }

  private static void logIn(IMAPProtocol imap, Account account, Secret secret) throws IOException {
    try {
      if (account.password().isEmpty()) {
        imap.authoauth2(account.user(), secret.value());
      } else if (imap.hasCapability("AUTH=PLAIN")) {
        // LOGIN cannot carry letters outside ASCII.
        imap.authplain(null, account.user(), secret.value());
      } else if (imap.hasCapability("LOGINDISABLED")) {
        throw new Tokens.Refused(
            "the server takes no password on this connection; it may want TLS, or OAuth");
      } else {
        imap.login(account.user(), secret.value());
      }
      imap.capability();
    } catch (ProtocolException e) {
      String said = secret.value().isEmpty() ? words(e) : words(e).replace(secret.value(), "...");
      throw (e instanceof CommandFailedException || e instanceof BadCommandException)
              && !PASSING.matcher(said).find()
          ? new Tokens.Refused("the server refused the login as " + account.user() + ": " + said)
          : new IOException("cannot log in: " + said);
    }
  }

  /**
   * The server's words or the deepest cause's, the same each time: without a command's tag or
   * timing.
   */
  static String words(Throwable failure) {
    Throwable cause =
        failure instanceof ProtocolException said
                && said.getResponse() != null
                && said.getResponse().isSynthetic()
            ? said.getResponse().getException()
            : failure;
    return Plain.cause(cause)
        .replaceFirst("^[A-Z]{1,3}\\d+ (NO|BAD) ", "")
        .replaceFirst(" \\([\\d. +]+ secs\\)", "");
  }
}
