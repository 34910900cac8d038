package kombridge.config;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.google.re2j.Pattern;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import kombridge.kom.ConfNo;
import kombridge.wording.Sentence;
import kombridge.wording.Wording;
import org.apiguardian.api.API;

/** The whole configuration, valid and with its defaults filled in. See docs/settings.md. */
public record Config(
    Path stateDir,
    Optional<Path> socket,
    Optional<String> socketGroup,
    Lyskom lyskom,
    Mailing mail,
    Import importing,
    Limits limits,
    Keep keep,
    Optional<Listener> smtp,
    Optional<Listener> lmtp,
    Optional<Web> web,
    Optional<InetSocketAddress> metrics,
    Relay relay,
    Lists lists,
    List<Conference> conferences,
    @API(status = INTERNAL) Optional<Haver> haver,
    @API(status = INTERNAL) Optional<Account> mailbox,
    @API(status = INTERNAL) Optional<OAuth> oauth,
    @API(status = INTERNAL) Optional<Alerts> alerts) {
  @API(status = INTERNAL)
  public Config {}

  /** With no chat server, mailbox, OAuth or alerts. */
  public Config(
      Path stateDir,
      Optional<Path> socket,
      Optional<String> socketGroup,
      Lyskom lyskom,
      Mailing mail,
      Import importing,
      Limits limits,
      Keep keep,
      Optional<Listener> smtp,
      Optional<Listener> lmtp,
      Optional<Web> web,
      Optional<InetSocketAddress> metrics,
      Relay relay,
      Lists lists,
      List<Conference> conferences) {
    this(
        stateDir,
        socket,
        socketGroup,
        lyskom,
        mail,
        importing,
        limits,
        keep,
        smtp,
        lmtp,
        web,
        metrics,
        relay,
        lists,
        conferences,
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        Optional.empty());
  }

  /** The chat server in whose rooms new texts are announced, and who the gateway is there. */
  @API(status = INTERNAL)
  public record Haver(String host, int port, String name, Optional<Secret> password) {}

  /**
   * Who is told of trouble that has lasted so long.
   *
   * @param to mail addresses and conference numbers
   */
  @API(status = INTERNAL)
  public record Alerts(List<String> to, Duration after) {}

  /** The server, and who the gateway is there. */
  public record Lyskom(
      String host,
      int port,
      ConfNo person,
      Secret password,
      Duration timeout,
      Optional<String> canonicalName) {}

  /** The table {@code [mail]}. The postmaster is a conference number or a mail address. */
  public record Mailing(
      String domain,
      boolean acceptAny,
      long maxSize,
      Optional<String> postmaster,
      @API(status = INTERNAL) Optional<String> authservId) {
    @API(status = INTERNAL)
    public static final long USUAL_MAX_SIZE = 50_000_000;

    @API(status = INTERNAL)
    public Mailing {}

    /** With no name for the mail server in front. */
    public Mailing(String domain, boolean acceptAny, long maxSize, Optional<String> postmaster) {
      this(domain, acceptAny, maxSize, postmaster, Optional.empty());
    }
  }

  /** How a mail is laid out as texts. */
  public record Import(
      boolean footnotes,
      String attachmentPrefix,
      String unnamedPrefix,
      boolean mxDate,
      boolean keepHtml,
      Optional<Pattern> exporterIdPattern,
      @API(status = INTERNAL) boolean tidy) {
    public static final Import DEFAULT =
        new Import(false, "Bilaga (%s) till: ", "Bilaga till: ", true, false, Optional.empty());

    @API(status = INTERNAL)
    public Import {}

    /** With texts that are not tidy. */
    public Import(
        boolean footnotes,
        String attachmentPrefix,
        String unnamedPrefix,
        boolean mxDate,
        boolean keepHtml,
        Optional<Pattern> exporterIdPattern) {
      this(footnotes, attachmentPrefix, unnamedPrefix, mxDate, keepHtml, exporterIdPattern, false);
    }
  }

  /** The stated limits, besides the size of a mail and the time for retrying. */
  public record Limits(
      int headers, int nesting, int parts, int recipients, int received, int body) {
    public static final Limits DEFAULT = new Limits(1_000_000, 100, 1000, 1000, 50, 8_000_000);
  }

  /** How long the store keeps what it is done with, and any quotas, in bytes. */
  public record Keep(
      Duration raw,
      Duration sent,
      Duration held,
      @API(status = INTERNAL) Optional<Long> heldSize,
      @API(status = INTERNAL) Optional<Long> filesSize,
      @API(status = INTERNAL) Optional<Long> originals) {
    @API(status = INTERNAL)
    public Keep {}

    /** With no quotas, and no room for originals. */
    public Keep(Duration raw, Duration sent, Duration held) {
      this(raw, sent, held, Optional.empty(), Optional.empty(), Optional.empty());
    }
  }

  /** An SMTP or LMTP listener. With no networks, every client is allowed. */
  public record Listener(
      InetSocketAddress listen,
      List<Network> allow,
      int maxConnections,
      Duration idleTimeout,
      Optional<Path> certificate,
      Optional<Path> key) {}

  /** The public web listener. The URL has no slash at its end. */
  public record Web(
      InetSocketAddress listen, String url, int maxConnections, Duration idleTimeout) {}

  /** How the connection to the relay is protected. */
  public enum Tls {
    NONE,
    STARTTLS,
    IMPLICIT
  }

  /** The mail server that takes all outgoing mail. */
  public record Relay(
      String host,
      int port,
      Tls tls,
      Optional<Path> caFile,
      Optional<String> user,
      Optional<Secret> password,
      Duration timeout,
      Duration retryAfter,
      Duration retryFor,
      @API(status = INTERNAL) int connections,
      @API(status = INTERNAL) List<Rate> rates) {
    static final int USUAL_CONNECTIONS = 5;

    @API(status = INTERNAL)
    public Relay {}

    /** With the usual number of connections, and no limit on the rate. */
    public Relay(
        String host,
        int port,
        Tls tls,
        Optional<Path> caFile,
        Optional<String> user,
        Optional<Secret> password,
        Duration timeout,
        Duration retryAfter,
        Duration retryFor) {
      this(
          host,
          port,
          tls,
          caFile,
          user,
          password,
          timeout,
          retryAfter,
          retryFor,
          USUAL_CONNECTIONS,
          List.of());
    }
  }

  /** What holds for all hosted lists, and for personal mail. */
  public record Lists(
      @API(status = INTERNAL) Wording wording,
      int bounceThreshold,
      Duration bounceHalfLife,
      Duration confirmWithin,
      boolean personalMail,
      int personalPerHour) {
    @API(status = INTERNAL)
    public Lists {}

    /** With one of the two languages that {@link Language} knows. */
    @Deprecated
    public Lists(
        Language language,
        int bounceThreshold,
        Duration bounceHalfLife,
        Duration confirmWithin,
        boolean personalMail,
        int personalPerHour) {
      this(
          Wording.of(language.name()).orElseThrow(),
          bounceThreshold,
          bounceHalfLife,
          confirmWithin,
          personalMail,
          personalPerHour);
    }

    /** Any other language than Swedish counts as English here. */
    @Deprecated
    public Language language() {
      return wording.code().equals("sv") ? Language.SV : Language.EN;
    }
  }

  /** The sentence in the site's language. */
  @API(status = INTERNAL)
  public String say(Sentence sentence, Object... arguments) {
    return lists.wording().say(sentence, arguments);
  }

  public Optional<Conference> conference(ConfNo number) {
    return conferences.stream()
        .filter(conference -> conference.number().equals(number))
        .findFirst();
  }

  /** A hash of each conference's address and settings, which is the same in every process. */
  @API(status = INTERNAL)
  public Map<ConfNo, String> conferenceDigests() {
    Map<ConfNo, String> digests = new LinkedHashMap<>();
    conferences.forEach(
        conference ->
            digests.put(
                conference.number(),
                Integer.toHexString((address(conference.address()) + conference).hashCode())));
    return digests;
  }

  /** Whether mail becomes tidy texts in this conference or letterbox. */
  @API(status = INTERNAL)
  public boolean isTidy(ConfNo number) {
    return conference(number).flatMap(Conference::tidy).orElse(importing.tidy());
  }

  /** The domains and the web address, by which the gateway's own links are known. */
  @API(status = INTERNAL)
  public List<String> ownNames() {
    return Stream.concat(
            Stream.of(Optional.of(mail.domain()), mailbox.map(Account::domain), web.map(Web::url))
                .flatMap(Optional::stream),
            own().aliasDomains())
        .distinct()
        .toList();
  }

  /** A Message-ID that no other mail has, for mail in the gateway's own words. */
  @API(status = INTERNAL)
  public String newMessageId() {
    return "<" + UUID.randomUUID() + "@" + mail.domain() + ">";
  }

  /** The address at which a local part takes mail: in the domain, or a mailbox's plus address. */
  public String address(String localPart) {
    return mailbox
        .map(account -> account.localPart() + "+" + localPart + "@" + account.domain())
        .orElse(localPart + "@" + mail.domain());
  }

  /** Recognises the addresses that take mail for the gateway. */
  @API(status = INTERNAL)
  public OwnAddresses own() {
    return new OwnAddresses(mail.domain(), mailbox, conferences);
  }

  /**
   * The From and the envelope sender of mail for a local part. A provider may let a mailbox send
   * only under its own address.
   */
  @API(status = INTERNAL)
  public String sender(String localPart) {
    return mailbox.map(Account::address).orElseGet(() -> address(localPart));
  }

  /** Where a conference's posts are addressed: the list that it mirrors, or else itself. */
  @API(status = INTERNAL)
  public String postingAddress(Conference conference) {
    return conference.list().orElseGet(() -> address(conference.address()));
  }

  /** Where answers must be directed, if {@link #sender} does not lead to the local part. */
  @API(status = INTERNAL)
  public Optional<String> replyTo(String localPart) {
    return mailbox.map(account -> address(localPart));
  }
}
