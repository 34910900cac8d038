package kombridge.smtp;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.importer.Refusal;
import org.subethamail.smtp.DropConnectionException;
import org.subethamail.smtp.RejectException;
import org.subethamail.smtp.internal.server.BaseCommand;
import org.subethamail.smtp.internal.server.CommandHandler;
import org.subethamail.smtp.server.Session;

/**
 * The commands of SMTP and LMTP, in place of subethasmtp's. Its DATA runs the rest of a refused
 * mail as commands and keeps a dot on the first line, its BDAT accepts half a mail, and its replies
 * lack enhanced status codes.
 */
final class Dialogue {
  /** A quoted string and an address literal may both hold angle brackets. */
  private static final String MAILBOX = "(?:\"(?:[^\"\\\\]|\\\\.)*+\"|\\[[^\\[\\]]*+]|[^<>\"])*+";

  private static final Pattern PATH =
      Pattern.compile(
          "(?i)\\w{4} +(FROM|TO) ?: *(?:<(?:@[^:>]*:)?(" + MAILBOX + ")>|([^\\s<>]+))( .*)?");
  private static final Pattern SIZE = Pattern.compile("(?i) SIZE=(\\d+)");

  /** How much more of a refused mail is read before the client is cut off. */
  private static final long MOST_DRAINED = 200_000_000;

  private interface Handler {
    void handle(String line, Session session) throws IOException, DropConnectionException;
  }

  private final boolean lmtp;
  private final LongSupplier maxSize;
  private final BooleanSupplier offersTls;
  private final BooleanSupplier stopping;

  Dialogue(
      boolean lmtp, LongSupplier maxSize, BooleanSupplier offersTls, BooleanSupplier stopping) {
    this.lmtp = lmtp;
    this.maxSize = maxSize;
    this.offersTls = offersTls;
    this.stopping = stopping;
  }

  void install(CommandHandler commands) {
    var startTls = commands.getCommand("STARTTLS");
    commands.getVerbs().clear();
    Map<String, Handler> handlers =
        new HashMap<>(
            Map.of(
                "MAIL",
                this::mail,
                "RCPT",
                Dialogue::recipient,
                "DATA",
                this::data,
                "STARTTLS",
                (line, session) -> {
                  if (offersTls.getAsBoolean()) {
                    startTls.execute(line, session);
                  } else {
                    session.sendResponse("502 5.5.1 TLS is not set up");
                  }
                },
                "RSET",
                (line, session) -> {
                  session.resetMailTransaction();
                  session.sendResponse("250 2.0.0 Ok");
                },
                "QUIT",
                (line, session) -> {
                  session.sendResponse("221 2.0.0 Bye");
                  session.quit();
                },
                "NOOP",
                (line, session) -> session.sendResponse("250 2.0.0 Ok"),
                "VRFY",
                (line, session) ->
                    session.sendResponse(
                        "252 2.0.0 Addresses are not verified here; try RCPT TO")));
    Stream.of("AUTH", "EXPN", "HELP", "HELO", "EHLO", "LHLO")
        .forEach(
            verb ->
                handlers.put(
                    verb,
                    (line, session) -> session.sendResponse("502 5.5.1 Not implemented here")));
    (lmtp ? Stream.of("LHLO") : Stream.of("HELO", "EHLO"))
        .forEach(verb -> handlers.put(verb, this::hello));
    // The data of a BDAT follows it at once, and must not run as commands.
    handlers.put(
        "BDAT",
        (line, session) -> {
          throw new DropConnectionException(502, "5.5.1 BDAT is not implemented");
        });
    handlers.forEach(
        (verb, handler) ->
            commands.addCommand(
                new BaseCommand(verb, verb) {
                  @Override
                  public void execute(String line, Session session)
                      throws IOException, DropConnectionException {
                    handler.handle(line, session);
                  }
                }));
  }

  private void hello(String line, Session session) throws IOException {
    String name = session.getServer().getHostName();
    session.resetMailTransaction();
    session.setHelo(line.substring(4).strip());
    session.sendResponse(
        line.regionMatches(true, 0, "HELO", 0, 4)
            ? "250 " + name
            : "250-"
                + name
                + "\r\n250-PIPELINING\r\n250-SIZE "
                + maxSize.getAsLong()
                + "\r\n250-8BITMIME\r\n250-SMTPUTF8\r\n"
                + (offersTls.getAsBoolean() && !session.isTLSStarted() ? "250-STARTTLS\r\n" : "")
                + "250 ENHANCEDSTATUSCODES");
  }

  private void mail(String line, Session session) throws IOException, DropConnectionException {
    Matcher path = PATH.matcher(line);
    if (stopping.getAsBoolean()) {
      throw new DropConnectionException(421, "4.3.2 Shutting down; try again later");
    }
    if (session.isMailTransactionInProgress()) {
      session.sendResponse("503 5.5.1 The sender has been given already");
    } else if (!path.matches() || !path.group(1).equalsIgnoreCase("FROM")) {
      session.sendResponse("501 5.5.4 Expected MAIL FROM:<address>");
    } else if (SIZE.matcher(requireNonNullElse(path.group(4), ""))
        .results()
        .anyMatch(size -> Double.parseDouble(size.group(1)) > maxSize.getAsLong())) {
      session.sendResponse(Refusal.tooLarge(maxSize.getAsLong()).smtpReply());
    } else {
      session.startMailTransaction();
      ((Transaction) session.getMessageHandler()).from(address(path));
      session.sendResponse("250 2.1.0 Ok");
    }
  }

  private static void recipient(String line, Session session) throws IOException {
    Matcher path = PATH.matcher(line);
    if (!session.isMailTransactionInProgress()) {
      session.sendResponse("503 5.5.1 Send MAIL FROM first");
    } else if (!path.matches() || !path.group(1).equalsIgnoreCase("TO")) {
      session.sendResponse("501 5.5.4 Expected RCPT TO:<address>");
    } else {
      try {
        session.getMessageHandler().recipient(address(path));
        session.addRecipient(address(path));
        session.sendResponse("250 2.1.5 Ok");
      } catch (RejectException refusal) {
        session.sendResponse(refusal.getErrorResponse());
      }
    }
  }

  private void data(String line, Session session) throws IOException, DropConnectionException {
    if (!session.isMailTransactionInProgress() || session.getRecipientCount() == 0) {
      session.sendResponse("503 5.5.1 No recipient has been accepted");
      return;
    }
    session.sendResponse("354 End data with <CR><LF>.<CR><LF>");
    DataStream mail = new DataStream(session.getRawInput());
    String reply;
    try {
      reply = "250 2.0.0 Stored as " + ((Transaction) session.getMessageHandler()).data(mail);
    } catch (Refusal refusal) {
      reply = refusal.smtpReply();
    }
    boolean ended = mail.drain(MOST_DRAINED);
    session.sendResponse(
        String.join("\r\n", Collections.nCopies(lmtp ? session.getRecipientCount() : 1, reply)));
    session.resetMailTransaction();
    if (!ended) {
      throw new DropConnectionException(
          421, "4.7.0 Closing the connection: the refused mail is too long to read");
    }
  }

  private static String address(Matcher path) {
    return requireNonNullElse(path.group(2), path.group(3)).strip();
  }
}
