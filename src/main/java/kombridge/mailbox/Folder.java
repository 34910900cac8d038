package kombridge.mailbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import kombridge.config.Account;
import kombridge.config.Secret;
import kombridge.mime.ChunkedInput;
import kombridge.mime.Headers;
import kombridge.oauth.Tokens;
import org.eclipse.angus.mail.iap.ByteArray;
import org.eclipse.angus.mail.iap.CommandFailedException;
import org.eclipse.angus.mail.iap.ProtocolException;
import org.eclipse.angus.mail.iap.Response;
import org.eclipse.angus.mail.imap.protocol.BODY;
import org.eclipse.angus.mail.imap.protocol.BODYSTRUCTURE;
import org.eclipse.angus.mail.imap.protocol.FetchResponse;
import org.eclipse.angus.mail.imap.protocol.IMAPProtocol;
import org.eclipse.angus.mail.imap.protocol.IMAPResponse;
import org.eclipse.angus.mail.imap.protocol.INTERNALDATE;
import org.eclipse.angus.mail.imap.protocol.MailboxInfo;
import org.eclipse.angus.mail.imap.protocol.RFC822SIZE;
import org.eclipse.angus.mail.imap.protocol.UID;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The configured folder, open on one connection. Reading marks no mail as read, and the folder is
 * read-only unless mail is to be deleted. It uses Angus's protocol layer, since its IMAPFolder
 * keeps a table as long as the folder, and fetches each mail by itself.
 */
public final class Folder implements AutoCloseable {
  /** A mail's headers, and what the folder knows of it. */
  record Head(long uid, long size, Instant arrived, Headers headers) {}

  /** So much of a mail's headers, or of its start, is fetched together with other mails'. */
  static final int START = 64 << 10;

  private static final int CHUNK = 1 << 20;

  /** At a first start, the dates of so many of the last mails are looked at. */
  private static final int SAMPLE = 50;

  private static final DateTimeFormatter DAY =
      DateTimeFormatter.ofPattern("d-MMM-uuuu", Locale.US).withZone(ZoneOffset.UTC);

  private final Account account;
  private final IMAPProtocol imap;
  private final MailboxInfo opened;
  private final AtomicBoolean idling = new AtomicBoolean();
  private volatile boolean news;

  private Folder(Account account, IMAPProtocol imap, MailboxInfo opened) {
    this.account = account;
    this.imap = imap;
    this.opened = opened;
    imap.addResponseHandler(
        response -> {
          if (response instanceof IMAPResponse said && said.keyEquals("EXISTS")) {
            news = true;
          }
        });
  }

  /**
   * Logs in and opens the folder. The tokens are asked for only if the account has no password.
   *
   * @throws Tokens.Refused if the login is refused
   */
  public static Folder open(Account account, Supplier<Tokens> tokens) throws IOException {
    IMAPProtocol imap =
        account.password().isPresent()
            ? ImapLogin.open(account, account.password().get())
            : tokens.get().logIn(token -> ImapLogin.open(account, new Secret(token)));
    try {
      return new Folder(
          account,
          imap,
          account.delete() ? imap.select(account.folder()) : imap.examine(account.folder()));
    } catch (ProtocolException e) {
      imap.disconnect();
      throw new IOException(
          "cannot open the folder " + account.folder() + ": " + ImapLogin.words(e), e);
    }
  }

  Account account() {
    return account;
  }

  /** Names the folder in the store. UIDs that were noted under another name mean nothing here. */
  String name() {
    return account.host() + " " + account.user() + " " + account.folder();
  }

  long validity() {
    return opened.uidvalidity;
  }

  /** Whether the server tells of new mail by itself. */
  public boolean hasIdle() {
    return imap.hasCapability("IDLE");
  }

  /** A UID above that of every mail that was there when it was opened. */
  long end() throws IOException {
    return opened.uidnext > 0
        ? opened.uidnext
        : opened.total == 0 ? 1 : search("UID *").stream().max(Long::compare).orElse(0L) + 1;
  }

  /** When the last of the mails that were there when it was opened arrived. */
  Optional<Instant> lastArrival() throws IOException {
    long end = end();
    return opened.total == 0
        ? Optional.empty()
        : fetched(
                "FETCH " + Math.max(1, opened.total - SAMPLE) + ":* (UID INTERNALDATE)",
                INTERNALDATE.class)
            .entrySet()
            .stream()
            .filter(mail -> mail.getKey() < end)
            .map(mail -> arrived(mail.getValue()))
            .max(Instant::compareTo);
  }

  /** The UIDs from this one on, in order, of mail that has arrived on the given day or later. */
  List<Long> from(long first, Optional<Instant> since) throws IOException {
    news = false;
    // A search may miss new mail until the server has announced it, which NOOP lets it do.
    run("NOOP");
    // The range takes in the last mail also if its UID is lower.
    return search("UID " + first + ":*" + since.map(day -> " SINCE " + DAY.format(day)).orElse(""))
        .stream()
        .filter(uid -> uid >= first)
        .sorted()
        .toList();
  }

  /** The heads of those of the mails that are still there. */
  List<Head> heads(List<Long> uids) throws IOException {
    Map<Long, FetchResponse> found =
        fetch(uids, "RFC822.SIZE INTERNALDATE " + peek("HEADER", 0, START));
    List<Head> heads = new ArrayList<>();
    for (long uid : uids) {
      FetchResponse mail = found.get(uid);
      if (mail != null && data(mail).length > 0) {
        RFC822SIZE size = mail.getItem(RFC822SIZE.class);
        heads.add(
            new Head(uid, size == null ? 0 : size.size, arrived(mail), Headers.of(data(mail))));
      } else if (has(uid)) {
        throw new IOException("the server gave no headers for UID " + uid);
      }
    }
    return heads;
  }

  private static Instant arrived(FetchResponse mail) {
    INTERNALDATE date = mail.getItem(INTERNALDATE.class);
    return date == null ? Instant.now() : date.getDate().toInstant();
  }

  /** The mails, in order. Each stream fetches a large mail piece by piece as it is read. */
  List<InputStream> open(List<Head> mails) throws IOException {
    Map<Long, FetchResponse> starts =
        fetch(mails.stream().map(Head::uid).toList(), peek("", 0, START));
    return mails.stream()
        .<InputStream>map(mail -> new Pieces(mail, data(starts.get(mail.uid()))))
        .toList();
  }

  /** One mail's bytes. */
  private final class Pieces extends ChunkedInput {
    private final Head mail;
    private ByteBuffer piece;
    private long fetched;
    private boolean more;

    Pieces(Head mail, byte[] start) {
      this.mail = mail;
      piece = ByteBuffer.wrap(start);
      fetched = start.length;
      more = start.length >= START;
    }

    @Override
    protected ByteBuffer unread() throws IOException {
      if (!piece.hasRemaining() && more) {
        byte[] next = part(mail.uid(), "", fetched, CHUNK);
        piece = ByteBuffer.wrap(next);
        fetched += next.length;
        more = next.length > 0 && (next.length == CHUNK || fetched < mail.size());
      }
      // The size proves nothing by itself, since Exchange only estimates it.
      if (!piece.hasRemaining() && (fetched == 0 || (fetched < mail.size() && !has(mail.uid())))) {
        throw new IOException("the server did not give the whole mail with UID " + mail.uid());
      }
      return piece;
    }
  }

  /** The headers of the first mail that is enclosed in this one, as a bounce encloses one. */
  Optional<Headers> enclosed(long uid) throws IOException {
    FetchResponse mail =
        fetched("UID FETCH " + uid + " (UID BODYSTRUCTURE)", BODYSTRUCTURE.class).get(uid);
    Optional<String> section =
        mail == null ? Optional.empty() : sectionOfHeaders(mail.getItem(BODYSTRUCTURE.class), "");
    return section.isEmpty()
        ? Optional.empty()
        : Optional.of(Headers.of(part(uid, section.get(), 0, START)));
  }

  private static Optional<String> sectionOfHeaders(BODYSTRUCTURE part, String number) {
    if (part.isMulti()) {
      return IntStream.range(0, part.bodies.length)
          .boxed()
          .flatMap(
              i ->
                  sectionOfHeaders(part.bodies[i], (number.isEmpty() ? "" : number + ".") + (i + 1))
                      .stream())
          .findFirst();
    }
    String own = number.isEmpty() ? "1" : number;
    return part.isNested()
        ? Optional.of(own + ".HEADER")
        : Optional.of(own)
            .filter(any -> String.valueOf(part.subtype).matches("(?i)(rfc822|global)-headers"));
  }

  /** The start of the body, if the server finds the word in it. The word needs no quoting. */
  Optional<String> bodyWith(long uid, String word) throws IOException {
    return search("UID " + uid + " BODY " + word).contains(uid)
        ? Optional.of(new String(part(uid, "TEXT", 0, START), ISO_8859_1))
        : Optional.empty();
  }

  /**
   * Without UIDPLUS the mails are only marked, since EXPUNGE would take what the owner has marked
   * too.
   */
  void delete(List<Long> uids) throws IOException {
    for (String command :
        imap.hasCapability("UIDPLUS")
            ? List.of("UID STORE %s +FLAGS.SILENT (\\Deleted)", "UID EXPUNGE %s")
            : List.of("UID STORE %s +FLAGS.SILENT (\\Deleted)")) {
      try {
        run(command.replace("%s", set(uids)));
      } catch (IOException e) {
        if (!(e.getCause() instanceof CommandFailedException)) {
          throw e;
        }
        LoggerFactory.getLogger(Folder.class)
            .warn(
                "mail that the gateway has taken could not be deleted, and stays in the mailbox:"
                    + " {}",
                e.getMessage());
      }
    }
  }

  /**
   * Waits by IDLE until there may be new mail, {@link #wake} is called, or the time-out has passed.
   * That it is asked anew so often also shows a connection that has died.
   */
  void idle() throws IOException {
    try {
      imap.idleStart();
      idling.set(true);
      while (true) {
        if (news) {
          wake();
        }
        Response response = imap.readIdleResponse();
        if (response.getException() instanceof InterruptedIOException && idling.get()) {
          wake();
        } else if (!imap.processIdleResponse(response)) {
          return;
        }
      }
    } catch (ProtocolException e) {
      throw new IOException(ImapLogin.words(e), e);
    } finally {
      idling.set(false);
    }
  }

  /** Ends the present or the next {@link #idle}. Any thread may call it. */
  void wake() {
    news = true;
    if (idling.getAndSet(false)) {
      imap.idleAbort();
    }
  }

  private boolean has(long uid) throws IOException {
    run("NOOP");
    return search("UID " + uid).contains(uid);
  }

  private List<Long> search(String criteria) throws IOException {
    List<Long> uids = new ArrayList<>();
    for (Response response : run("UID SEARCH " + criteria)) {
      if (response instanceof IMAPResponse said && said.keyEquals("SEARCH")) {
        for (long uid = said.readLong(); uid > 0; uid = said.readLong()) {
          uids.add(uid);
        }
      }
    }
    return uids;
  }

  private byte[] part(long uid, String section, long from, int length) throws IOException {
    return data(fetch(List.of(uid), peek(section, from, length)).get(uid));
  }

  private static String peek(String section, long from, int length) {
    return "BODY.PEEK[" + section + "]<" + from + "." + length + ">";
  }

  private static byte[] data(@Nullable FetchResponse mail) {
    ByteArray data = mail == null ? null : mail.getItem(BODY.class).getByteArray();
    return data == null ? new byte[0] : data.getNewBytes();
  }

  private Map<Long, FetchResponse> fetch(List<Long> uids, String items) throws IOException {
    return uids.isEmpty()
        ? Map.of()
        : fetched("UID FETCH " + set(uids) + " (UID " + items + ")", BODY.class);
  }

  /** The answers that have the item, by UID. The server may put news of flags among them. */
  private Map<Long, FetchResponse> fetched(
      String command, Class<? extends org.eclipse.angus.mail.imap.protocol.Item> item)
      throws IOException {
    Map<Long, FetchResponse> found = new HashMap<>();
    for (Response response : run(command)) {
      if (response instanceof FetchResponse mail
          && mail.getItem(UID.class) != null
          && mail.getItem(item) != null) {
        found.put(mail.getItem(UID.class).uid, mail);
      }
    }
    return found;
  }

  private static String set(List<Long> uids) {
    return uids.stream().map(String::valueOf).collect(joining(","));
  }

  private Response[] run(String command) throws IOException {
    Response[] responses = imap.command(command, null);
    try {
      imap.notifyResponseHandlers(responses);
      imap.handleResult(responses[responses.length - 1]);
      return responses;
    } catch (ProtocolException e) {
      throw new IOException(ImapLogin.words(e), e);
    }
  }

  /** Hangs up without waiting for an answer, which a dead connection would not give. */
  @Override
  public void close() {
    try {
      imap.writeCommand("LOGOUT", null);
    } catch (IOException | ProtocolException | RuntimeException e) {
      LoggerFactory.getLogger(Folder.class).debug("the IMAP server did not hear LOGOUT", e);
    }
    imap.disconnect();
  }
}
