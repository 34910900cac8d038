package kombridge.importer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import kombridge.config.Addresses;
import kombridge.config.Config;
import kombridge.importer.reading.StoredMail;
import kombridge.mime.Content;
import kombridge.mime.Entity;
import kombridge.mime.Headers;
import kombridge.mime.LimitException;
import kombridge.mime.Mail;
import kombridge.mime.MailLimits;
import kombridge.mime.Mbox;
import kombridge.mime.Outline;
import kombridge.store.Blob;
import kombridge.store.Changes;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.Store;
import kombridge.store.Tally;
import org.apiguardian.api.API;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Accepts mail into the inbox, for every listener and command. When it returns, the mail is on
 * disk; when it throws, nothing is stored.
 */
public final class Intake {
  /**
   * What is known of a mail besides its bytes.
   *
   * @param sender the envelope sender; if unknown, Return-Path or From stands in
   * @param source the way in, for the log
   * @param archivePlace the mail's place in the archive that it comes from, if it does
   */
  public record Arrival(
      Optional<String> sender,
      List<Recipient> recipients,
      String source,
      boolean withHeaders,
      OptionalLong archivePlace) {}

  /** A mail that is within the limits, and not yet stored. */
  @API(status = INTERNAL)
  public record Checked(String source, List<Envelope> envelopes, Entry.Summary summary, Blob raw) {}

  /** Large mails are parsed one at a time, since the heap has room for one but not for many. */
  private static final Object LARGE_MAIL = new Object();

  private static final long SMALL_MAIL = 128 << 10;
  private static final Logger LOG = LoggerFactory.getLogger(Intake.class);

  private final Store store;
  private final Router router;

  public Intake(Store store, Router router) {
    this.store = store;
    this.router = router;
  }

  /** Checks one recipient of a mail. {@code earlier} counts those that the mail has already. */
  public Recipient resolve(String address, int earlier) throws Refusal {
    try {
      int most = store.config().limits().recipients();
      if (earlier >= most) {
        throw new Refusal(
            Refusal.Kind.TOO_MANY_RECIPIENTS,
            "a mail may have at most " + most + " recipients (limits.recipients)");
      }
      return router.resolve(address);
    } catch (Refusal refusal) {
      store.tally().add(Tally.Event.REFUSED);
      LOG.info("refused to=<{}>: {}", address, refusal.words());
      throw refusal;
    } catch (RuntimeException e) {
      throw Refusal.of(e);
    }
  }

  /**
   * Stores a mail, and returns the IDs of its entries. A refusal may leave input unread.
   *
   * @throws IOException other than a {@link Refusal}, if the input broke off
   */
  public List<Long> accept(Arrival arrival, InputStream in) throws IOException {
    return store(List.of(check(arrival, in)));
  }

  /** Spools a mail and checks it against the limits. It is not accepted until {@link #store}. */
  @API(status = INTERNAL)
  public Checked check(Arrival arrival, InputStream in) throws IOException {
    Optional<Blob> unused = Optional.empty();
    try {
      Blob raw = store.spool().write(out -> copy(in, out, store.config().mail().maxSize()));
      unused = Optional.of(raw);
      Checked checked;
      if (raw.size() <= SMALL_MAIL) {
        checked = examine(arrival, raw);
      } else {
        synchronized (LARGE_MAIL) {
          checked = examine(arrival, raw);
        }
      }
      unused = Optional.empty();
      return checked;
    } catch (Refusal refusal) {
      store.tally().add(Tally.Event.REFUSED);
      LOG.info(
          "refused via={} from=<{}>: {}",
          arrival.source(),
          arrival.sender().orElse(""),
          refusal.words());
      throw refusal;
    } catch (RuntimeException e) {
      throw Refusal.of(e);
    } finally {
      unused.ifPresent(Blob::discard);
    }
  }

  private Checked examine(Arrival arrival, Blob raw) throws IOException {
    Headers headers = outlineWithinLimits(raw).headers();
    return new Checked(
        arrival.source(), Envelopes.of(arrival, headers), StoredMail.summary(headers), raw);
  }

  /** Accepts checked mails with one commit, and returns the IDs of their entries. */
  @API(status = INTERNAL)
  public List<Long> store(List<Checked> mails) throws Refusal {
    return store(mails, Changes.NONE);
  }

  /** Accepts checked mails, and makes the further changes in the same commit. */
  @API(status = INTERNAL)
  public List<Long> store(List<Checked> mails, Changes also) throws Refusal {
    try {
      return store.transaction(
          () -> {
            also.run();
            return mails.stream().flatMap(mail -> add(mail).stream()).toList();
          });
    } catch (RuntimeException e) {
      mails.forEach(mail -> mail.raw().discard());
      throw Refusal.of(e);
    }
  }

  private List<Long> add(Checked mail) {
    List<Long> ids = store.inbox().add(mail.envelopes(), mail.summary(), mail.raw());
    store.afterCommit(
        () -> {
          store.tally().add(Tally.Event.ACCEPTED);
          for (int i = 0; i < ids.size(); i++) {
            Envelope envelope = mail.envelopes().get(i);
            LOG.info(
                "{} accepted via={} from=<{}> to={} size={} id={}",
                Entry.label(ids.get(i)),
                mail.source(),
                envelope.sender(),
                envelope.asked().map(Envelope.Asked::name).orElseGet(envelope.targets()::toString),
                mail.raw().size(),
                mail.summary().messageId());
          }
        });
    return ids;
  }

  /** As {@link #accept}, for a mail from a pipe: it may start with an mbox {@code From} line. */
  public List<Long> acceptPiped(
      Optional<String> sender, List<String> addresses, boolean withHeaders, InputStream piped)
      throws IOException {
    return acceptPiped(sender, resolveAll(addresses, Optional.empty()), piped, withHeaders);
  }

  /**
   * As {@link #acceptPiped}, but as komimportmail did: a recipient that is refused for good is left
   * out, if any other takes the mail.
   *
   * @param skipped is given the words about each of those
   */
  @API(status = INTERNAL)
  public List<Long> acceptPipedForSome(
      Optional<String> sender,
      List<String> addresses,
      boolean withHeaders,
      InputStream piped,
      Consumer<String> skipped)
      throws IOException {
    return acceptPiped(sender, resolveAll(addresses, Optional.of(skipped)), piped, withHeaders);
  }

  private List<Recipient> resolveAll(List<String> addresses, Optional<Consumer<String>> skipped)
      throws Refusal {
    List<Recipient> recipients = new ArrayList<>();
    List<Refusal> refusals = new ArrayList<>();
    for (String address : addresses) {
      try {
        recipients.add(resolve(Addresses.bare(address), recipients.size()));
      } catch (Refusal refusal) {
        if (skipped.isEmpty() || refusal.isTemporary()) {
          throw refusal.about(address);
        }
        refusals.add(refusal.about(address));
      }
    }
    refusals.stream()
        .skip(recipients.isEmpty() ? 1 : 0)
        .map(Refusal::words)
        .forEach(skipped.orElse(words -> {}));
    if (recipients.isEmpty() && !refusals.isEmpty()) {
      throw refusals.get(0);
    }
    return recipients;
  }

  private List<Long> acceptPiped(
      Optional<String> sender, List<Recipient> recipients, InputStream piped, boolean withHeaders)
      throws IOException {
    Mbox.Item mail = Mbox.single(piped);
    InputStream in = mail.content();
    in.mark(1024);
    String start = new String(in.readNBytes(1024), ISO_8859_1);
    in.reset();
    if (start.isBlank() && start.length() < 1024) {
      throw new Refusal(Refusal.Kind.EMPTY, "there is no mail on standard input");
    }
    Optional<String> given =
        sender
            .map(Addresses::bare)
            .map(address -> address.equalsIgnoreCase("MAILER-DAEMON") ? "" : address);
    return accept(
        new Arrival(given.or(mail::sender), recipients, "pipe", withHeaders, OptionalLong.empty()),
        in);
  }

  /** The parser's limits under a configuration. */
  public static MailLimits limits(Config.Limits limits) {
    return StoredMail.limits(limits);
  }

  /** Reads a stored mail. */
  public static Mail read(Blob raw, Config config) throws IOException {
    return StoredMail.read(raw, config);
  }

  /** Locates the parts of a stored mail, which has passed the limits once already. */
  @API(status = INTERNAL)
  public static Entity outline(Blob raw) throws IOException {
    return StoredMail.outline(raw);
  }

  private Entity outlineWithinLimits(Blob raw) throws IOException {
    try {
      return Outline.of(raw.as(Content::of, Content::of), limits(store.config().limits()));
    } catch (LimitException e) {
      throw new Refusal(
          e.looping() ? Refusal.Kind.LOOPING : Refusal.Kind.TOO_INTRICATE,
          String.valueOf(e.getMessage()));
    }
  }

  private static void copy(InputStream in, OutputStream out, long limit) throws IOException {
    byte[] buffer = new byte[8192];
    long size = 0;
    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
      size += count;
      if (size > limit) {
        throw Refusal.tooLarge(limit);
      }
      out.write(buffer, 0, count);
    }
  }
}
