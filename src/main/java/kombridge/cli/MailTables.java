package kombridge.cli;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.config.Addresses;
import kombridge.config.ConfigFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options and questions of {@code init} about how mail comes and goes, and the tables that
 * follow from them: for a mail server with a domain, or for one mailbox. It contacts no server.
 */
final class MailTables {
  /** The text of the tables that say whose mail it is, and of those that say how it travels. */
  record Text(String own, String transport) {}

  /** One of a mailbox's two servers: its column among the providers, its option and its ports. */
  private enum Server {
    IMAP("imap", "--imap", 993, 143),
    SMTP("smtp", "--relay", 465, 587);

    final String column;
    final String option;
    final int implicitPort;
    final int plainPort;

    Server(String column, String option, int implicitPort, int plainPort) {
      this.column = column;
      this.option = option;
      this.implicitPort = implicitPort;
      this.plainPort = plainPort;
    }
  }

  private static final String USUAL_LMTP = "127.0.0.1:2424";
  private static final Pattern HOST_AND_PORT =
      Pattern.compile("(\\[[\\p{XDigit}:.]+]|[^:\\s]+)(?::(\\d{1,5}))?");

  @Option(
      names = "--domain",
      paramLabel = "DOMAIN",
      description = "The gateway's mail domain, if you have a mail server.")
  @Nullable String domain;

  @Option(
      names = "--relay",
      paramLabel = "HOST:PORT",
      description = "The mail server for outgoing mail (default: localhost:25, or the provider's).")
  @Nullable String relay;

  @Option(
      names = "--lmtp",
      paramLabel = "ADDRESS:PORT",
      description =
          "Where the gateway takes mail from your mail server, by LMTP (default:"
              + " ${DEFAULT-VALUE}).")
  String lmtp = USUAL_LMTP;

  @Option(
      names = "--mailbox",
      paramLabel = "ADDRESS",
      description = "The gateway's mailbox, if you have no mail server.")
  @Nullable String mailbox;

  @Option(
      names = "--mailbox-password-file",
      paramLabel = "FILE",
      description = "A file with the mailbox's password on its first line.")
  @Nullable Path mailboxPasswordFile;

  @Option(
      names = "--provider",
      paramLabel = "NAME",
      description =
          "The mailbox's provider, such as gmail, if the domain of the address does not show it.")
  @Nullable String providerName;

  @Option(
      names = "--imap",
      paramLabel = "HOST:PORT",
      description = "The mailbox's IMAP server (default: the provider's).")
  @Nullable String imap;

  @Option(
      names = "--imap-tls",
      paramLabel = "KIND",
      description =
          "TLS to the IMAP server: implicit, starttls or none (default: starttls on port 143, else"
              + " implicit).")
  @Nullable String imapTls;

  @Option(
      names = "--relay-tls",
      paramLabel = "KIND",
      description =
          "TLS to the mailbox's SMTP server: implicit, starttls or none (default: implicit on port"
              + " 465, else starttls).")
  @Nullable String relayTls;

  @Option(
      names = "--ca-file",
      paramLabel = "FILE",
      description = "PEM certificates to trust for the mailbox's IMAP and SMTP servers.")
  @Nullable Path caFile;

  @Option(
      names = "--client-id",
      paramLabel = "ID",
      description = "Your application's ID at a provider that needs OAuth.")
  @Nullable String clientId;

  /** Whether the options say if the operator has a mail server or only a mailbox. */
  boolean isChosen() {
    return domain != null || mailbox != null;
  }

  /** The domain, or the mailbox's address. */
  String askWhich(Questions questions) throws Exit, IOException {
    if (domain != null && mailbox != null) {
      throw new Exit(Exit.USAGE, "give either --domain or --mailbox, not both");
    }
    return questions.ask(
        domain != null ? domain : mailbox,
        "--domain or --mailbox",
        """
        Do you have a mail server, or only a mailbox?
          For a mail server, give the gateway's mail domain, such as kom.example.org.
          For a mailbox, give its address, such as kalle@example.com.
        The domain or the address\
        """,
        null);
  }

  /** The tables for the answer to {@link #askWhich}. */
  Text ask(String own, Questions questions, PrintStream out) throws Exit, IOException {
    return mailbox != null || (domain == null && own.contains("@"))
        ? forMailbox(own, questions, out)
        : forServer(own, questions);
  }

  private Text forServer(String own, Questions questions) throws Exit, IOException {
    if (Stream.of(mailboxPasswordFile, providerName, imap, imapTls, relayTls, caFile, clientId)
        .anyMatch(Objects::nonNull)) {
      throw new Exit(
          Exit.USAGE, "an option for a mailbox was given; give --mailbox in place of a domain");
    }
    String server =
        questions.ask(relay, "--relay", "The mail server for outgoing mail", "localhost:25");
    return new Text(
        "[mail]\n" + line("domain", own),
        "[lmtp]\n"
            + line("listen", lmtp)
            + "\n[relay]\n"
            + line("host", server.replaceFirst(":\\d+$", ""))
            + "port = "
            + (server.matches(".*:\\d+") ? server.replaceFirst(".*:", "") : "25")
            + "\n");
  }

  private Text forMailbox(String address, Questions questions, PrintStream out)
      throws Exit, IOException {
    if (!lmtp.equals(USUAL_LMTP)) {
      throw new Exit(Exit.USAGE, "--lmtp is for a mail server, not for a mailbox");
    }
    if (Addresses.mailbox(address).isEmpty() || address.contains("+")) {
      throw new Exit(Exit.USAGE, "--mailbox: expected a mail address without a plus sign");
    }
    Provider provider = provider(address, questions);
    advise(provider, out);
    String reading = server(Server.IMAP, imap, imapTls, provider, questions);
    String sending = server(Server.SMTP, relay, relayTls, provider, questions);
    boolean oauth = provider.get("token-url").isPresent();
    if (oauth ? mailboxPasswordFile != null : clientId != null) {
      throw new Exit(
          Exit.USAGE,
          oauth
              ? provider.name()
                  + " takes no password; give --client-id in place of --mailbox-password-file"
              : "--client-id: init knows no OAuth for this provider; give --mailbox-password-file");
    }
    String password = oauth ? "" : line("password", password(questions));
    return new Text(
        "[mailbox]\n"
            + line("address", address)
            + reading
            + password
            + (oauth ? oauth(provider, questions) : ""),
        "[relay]\n"
            + sending
            + line("user", address)
            + password
            + provider.words("rate").stream()
                .map(ConfigFile::quote)
                .collect(joining(", ", "rate = [", "]\n")));
  }

  private Provider provider(String address, Questions questions) throws Exit, IOException {
    Optional<Provider> known = Provider.of(address);
    if (providerName == null && known.isPresent()) {
      return known.get();
    }
    return Provider.named(
        providerName == null && imap != null
            ? "other"
            : questions.ask(
                providerName,
                "--provider",
                "The mailbox's provider: " + String.join(", ", Provider.names()),
                "other"));
  }

  private static void advise(Provider provider, PrintStream out) {
    provider.get("note").ifPresent(out::println);
    if (provider.words("plus").contains("no")) {
      out.println(
          "This provider has no plus addresses (NAME+dev@...), so only mirroring a list works, not"
              + " hosting one.");
    } else if (provider.words("plus").contains("unknown")) {
      out.println(
          "Send a mail to NAME+test@DOMAIN, your address with +test added. If it does not reach the"
              + " mailbox, only mirroring a list works, not hosting one.");
    }
    out.println(
        "The gateway will send at most "
            + String.join(" and ", provider.words("rate"))
            + " (mails/time, where m is minutes and d is days); the setting relay.rate changes"
            + " that.");
  }

  /** The keys host, port, tls and ca-file. */
  private String server(
      Server server,
      @Nullable String given,
      @Nullable String kind,
      Provider provider,
      Questions questions)
      throws Exit, IOException {
    Matcher typed =
        HOST_AND_PORT.matcher(
            questions.ask(
                given != null ? given : provider.get(server.column).orElse(null),
                server.option,
                "The mailbox's " + server + " server, as HOST or HOST:PORT",
                null));
    if (!typed.matches()) {
      throw new Exit(Exit.USAGE, server.option + ": expected HOST or HOST:PORT");
    }
    if (kind != null && !kind.matches("implicit|starttls|none")) {
      throw new Exit(Exit.USAGE, server.option + "-tls: expected implicit, starttls or none");
    }
    String host = typed.group(1);
    if ("none".equals(kind) && !Addresses.isLoopback(host)) {
      throw new Exit(
          Exit.USAGE,
          server.option
              + "-tls: the login would go unencrypted to "
              + host
              + "; \"none\" is only for a server on this machine");
    }
    boolean implicit = kind == null ? server == Server.IMAP : kind.equals("implicit");
    int port =
        typed.group(2) != null
            ? Integer.parseInt(typed.group(2))
            : implicit ? server.implicitPort : server.plainPort;
    String byPort =
        port == server.implicitPort || (implicit && port != server.plainPort)
            ? "implicit"
            : "starttls";
    return line("host", host)
        + "port = "
        + port
        + "\n"
        + line("tls", kind == null ? byPort : kind)
        + (caFile == null || "none".equals(kind)
            ? ""
            : line("ca-file", caFile.toAbsolutePath().toString()));
  }

  private String password(Questions questions) throws Exit, IOException {
    String password =
        questions.askSecret(
            mailboxPasswordFile, "--mailbox-password-file", "The mailbox's password");
    if (password.isEmpty()) {
      throw new Exit(Exit.USAGE, "the mailbox's password is empty");
    }
    return password;
  }

  private String oauth(Provider provider, Questions questions) throws Exit, IOException {
    return "\n[oauth]\n"
        + line(
            "client-id",
            questions.ask(
                clientId,
                "--client-id",
                "The client ID of the application that you have registered with the provider",
                null))
        + Stream.of("token-url", "device-url", "scope")
            .map(key -> line(key, provider.get(key).orElseThrow()))
            .collect(joining());
  }

  private static String line(String key, String value) {
    return key + " = " + ConfigFile.quote(value) + "\n";
  }
}
