package kombridge.exporter;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.apiguardian.api.API.Status.INTERNAL;

import jakarta.mail.MessagingException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import kombridge.blame.Fault;
import kombridge.config.Config;
import kombridge.exporter.Conversation.Step;
import kombridge.mime.Plain;
import kombridge.store.Blob;
import kombridge.store.Delivery;
import kombridge.store.Store;
import kombridge.store.StoreException;
import org.apiguardian.api.API;
import org.slf4j.LoggerFactory;

/** One SMTP connection to the configured mail server. With TLS, the certificate is verified. */
public final class Relay implements AutoCloseable {
  /** Whom a mail is from and to, and whether it is sent with 8-bit data. */
  record Envelope(String sender, String recipient, boolean eightBit) {
    /** In the order of {@link #STAGES}. */
    List<String> commands() {
      return List.of(
          "MAIL FROM:<" + sender + ">" + (eightBit ? " BODY=8BITMIME" : ""),
          "RCPT TO:<" + recipient + ">",
          "DATA");
    }
  }

  /** A connection could not be made, or is of no further use. */
  static final class Lost extends IOException {
    private final transient Reply reply;

    Lost(Fault fault, Reply.Reach reach, String words, Throwable cause) {
      super(words, cause);
      this.reply = new Reply(Delivery.State.WAITING, fault, reach, words);
    }

    /** What the failure means for a delivery. One of another class is given this reach. */
    static Reply reply(IOException failure, Reply.Reach otherwise) {
      return failure instanceof Lost lost
          ? lost.reply
          : Reply.later(otherwise, String.valueOf(failure.getMessage()));
    }
  }

  /** The relay is at a limit, and so has judged neither sender nor recipient. */
  @API(status = INTERNAL)
  public static final class Busy extends IOException {
    private Busy(String words) {
      super(words);
    }
  }

  /** Exim takes more mails on one connection, but leaves them for its next queue run. */
  private static final int MAILS_FOR_EXIM = 10;

  private static final List<Step> STAGES = List.of(Step.MAIL, Step.RCPT, Step.DATA);

  private final Config.Relay settings;
  private final RelayTransport transport;
  private final Conversation talk;
  private final boolean pipelining;
  private boolean exim;
  private int mails;
  private boolean spent;

  /** Whether a whole mail has been sent. */
  private boolean carried;

  /** The step whose reply was last waited for. */
  private Step step = Step.MAIL;

  /** Whether the next mail's envelope has been sent already. */
  private boolean announced;

  Relay(Config.Relay settings, RelayTransport transport) {
    this.settings = settings;
    this.transport = transport;
    this.talk = new Conversation(transport);
    this.pipelining = transport.supportsExtension("PIPELINING");
    this.exim = transport.greeting().contains("Exim");
  }

  /**
   * Connects, starts TLS and logs in, as the configuration says. A login by OAuth opens the store,
   * and makes it if need be, since the provider may replace the refresh token.
   */
  public static Relay connect(Config config) throws IOException {
    if (!RelayLogin.needsToken(config)) {
      return RelayLogin.connect(config, Optional.empty());
    }
    try (Store store = Store.open(config)) {
      return RelayLogin.connect(store);
    } catch (StoreException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  Config.Relay settings() {
    return settings;
  }

  /**
   * Sends a mail. Where the relay allows it (RFC 2920), that takes one round trip: the next
   * envelope goes with the final dot.
   *
   * @param headers go before the mail's own
   * @param inStep is run when all replies before this mail's have proved to be in step
   * @param next is asked for that envelope. If it gives one, the connection must send that mail
   *     next, or be closed.
   * @throws IOException if the connection is of no further use
   */
  Reply send(
      Envelope envelope,
      String headers,
      Blob raw,
      Runnable inStep,
      Supplier<Optional<Envelope>> next)
      throws IOException {
    try (InputStream mail =
        new SequenceInputStream(new ByteArrayInputStream(headers.getBytes(US_ASCII)), raw.open())) {
      mails++;
      if (pipelining && !announced) {
        talk.say(envelope.commands());
      }
      Optional<Reply> refusal = pipelining ? hearEnvelope(inStep) : askInTurn(envelope.commands());
      if (refusal.isPresent()) {
        return afterReset(refusal.get());
      }
      inStep.run();
      talk.sayMail(mail);
      Optional<Envelope> following = pipelining ? next.get() : Optional.empty();
      announced = following.isPresent();
      talk.say(
          Stream.concat(
                  Stream.of("."), following.stream().flatMap(found -> found.commands().stream()))
              .toList());
      Reply reply = hear(Step.DOT);
      // Exim's greeting can be changed, so it is also known by how it accepts a mail.
      exim |= reply.words().startsWith("250 OK id=");
      carried = true;
      return announced || reply.outcome() == Delivery.State.SENT ? reply : afterReset(reply);
    } catch (MessagingException e) {
      throw lost(e);
    }
  }

  boolean takesEightBit() {
    return transport.supportsExtension("8BITMIME");
  }

  boolean isUnused() {
    return mails == 0;
  }

  /** Whether the next mail needs a new connection. */
  boolean isSpent() {
    return spent || talk.isOver() || (exim && mails >= MAILS_FOR_EXIM);
  }

  /**
   * Checks that the last mail was really accepted. If the relay had sent a line too many, the true
   * reply to that mail would still be unread, so this sends RSET and reads one more. True if no
   * reply since that mail has been a refusal.
   */
  boolean standsByLastMail() {
    if (!talk.hasObjected()) {
      reset();
    }
    return !talk.hasObjected() && !isSpent();
  }

  /** Reads the replies that are left, and returns the conversation, which is then over. */
  Conversation leave() {
    try {
      if (announced && !talk.isOver() && hearEnvelope(() -> {}).isEmpty()) {
        talk.end();
      }
    } catch (MessagingException e) {
      LoggerFactory.getLogger(Relay.class).debug("the relay did not answer an envelope", e);
    }
    if (!talk.isOver()) {
      talk.quit();
    }
    return talk;
  }

  /**
   * Names a sender and a recipient, but sends nothing. The relay's words, if it refuses us.
   *
   * @throws Busy if it defers them for a limit
   */
  @API(status = INTERNAL)
  public Optional<String> objection(String sender, String recipient) throws IOException {
    try {
      Optional<Reply> refusal =
          askInTurn(new Envelope(sender, recipient, false).commands().subList(0, 2));
      Reply reply = afterReset(refusal.orElse(Reply.sent("")));
      if (reply.fault() != Fault.SETUP && reply.reach() == Reply.Reach.ALL) {
        throw new Busy(reply.words());
      }
      return reply.fault() == Fault.SETUP ? Optional.of(reply.words()) : Optional.empty();
    } catch (MessagingException e) {
      throw lost(e);
    }
  }

  /** The size of the largest mail that the relay takes, if it says. */
  @API(status = INTERNAL)
  public Optional<Long> sizeLimit() {
    return Optional.ofNullable(transport.getExtensionParameter("SIZE"))
        .map(String::strip)
        .filter(size -> size.matches("[1-9]\\d{0,17}"))
        .map(Long::valueOf);
  }

  /** The first refusal, if there is any. */
  private Optional<Reply> askInTurn(List<String> commands) throws MessagingException {
    for (int i = 0; i < commands.size(); i++) {
      talk.say(List.of(commands.get(i)));
      Reply reply = hear(STAGES.get(i));
      if (reply.outcome() != Delivery.State.SENT) {
        return Optional.of(reply);
      }
    }
    return Optional.empty();
  }

  /**
   * Reads the replies to an envelope's commands, which were sent together. Gives the first refusal.
   */
  private Optional<Reply> hearEnvelope(Runnable inStep) throws MessagingException {
    announced = false;
    Optional<Reply> refusal = Optional.empty();
    try {
      for (Step stage : STAGES) {
        Reply reply = hear(stage);
        if (reply.outcome() != Delivery.State.SENT) {
          refusal = refusal.or(() -> Optional.of(reply));
        } else if (stage == Step.DATA && refusal.isPresent()) {
          // A relay that asks for the mail all the same might deliver an empty one.
          talk.end();
          inStep.run();
        }
      }
    } catch (MessagingException e) {
      if (refusal.isEmpty()) {
        throw e;
      }
    }
    return refusal;
  }

  private Reply hear(Step awaited) throws MessagingException {
    step = awaited;
    Reply reply = talk.hear(awaited);
    // Whatever its words, a refusal of MAIL may be a limit on the mails of one connection.
    return carried && awaited == Step.MAIL && reply.outcome() == Delivery.State.WAITING
        ? Reply.later(Reply.Reach.PERHAPS_ALL, reply.words())
        : reply;
  }

  /** A refusal counts if the relay hangs up after it, but not if it is out of step. */
  private Reply afterReset(Reply reply) throws MessagingException {
    reset();
    if (talk.confusion().isPresent()) {
      throw new MessagingException(talk.confusion().get());
    }
    return reply;
  }

  private void reset() {
    try {
      if (!spent && !talk.isOver()) {
        talk.say(List.of("RSET"));
        spent = hear(Step.RSET).outcome() != Delivery.State.SENT;
      }
    } catch (MessagingException e) {
      LoggerFactory.getLogger(Relay.class).debug("the relay did not answer RSET", e);
    }
  }

  private Lost lost(MessagingException failure) {
    boolean limit = step == Step.MAIL && !transport.farewell().isEmpty();
    return new Lost(
        Fault.UNKNOWN,
        limit ? Reply.Reach.ALL : Reply.Reach.PERHAPS_ALL,
        name(settings) + ": " + talk.confusion().orElseGet(() -> Plain.cause(failure)),
        failure);
  }

  static String name(Config.Relay relay) {
    return "relay " + relay.host() + ":" + relay.port();
  }

  @Override
  public void close() {
    try {
      transport.close();
    } catch (MessagingException e) {
      LoggerFactory.getLogger(Relay.class).debug("the relay did not hear QUIT", e);
    }
  }
}
