package kombridge.blame;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.mime.Plain;

/**
 * The one table of failures on the way out, for the relay's replies and for delivery reports alike.
 * Servers give the right status code less often than the right words, so words are tried first, in
 * the order of this table, and then codes.
 */
public enum Cause {
  AUTHENTICATION(
      Fault.SETUP,
      "7\\.(2[0-7]|30|509|515)",
      """
      \\b(spf|dkim|dmarc)\\b
      unauthenticated
      not authenticated
      authentication (is )?(required|fail|checks)
      must authenticate
      issue a starttls
      tls (is )?required
      encryption required
      """),
  RELAYING_DENIED(
      Fault.SETUP,
      "7\\.(57|64)",
      """
      relay(ing)? (access )?(is )?(denied|not (permitted|allowed)|prohibited)
      (not|n't) (permitted |allowed )?(to )?relay
      unable to relay
      no relaying
      allowed rcpthosts
      """),
  SENDER_REFUSED(
      Fault.SETUP,
      "1\\.[78]|7\\.60",
      """
      sender('s)? (address |domain )?(is |was )?(rejected|refused|denied|blocked|unknown|verif|not (allowed|authori|permitted)|invalid)
      (invalid|unknown|unrout\\w+|bad) sender
      domain of sender
      sender domain
      not owned by
      send ?as ?denied
      to send as
      address is not verified
      after mail from
      in reply to mail from
      """),
  HOST_BLOCKED(
      Fault.SETUP,
      "7\\.(28|60\\d|61\\d|70\\d)",
      """
      (black|block|deny)[ -]?list
      spamhaus
      spamcop
      \\b(dnsbl|rbl|ptr|rdns)\\b
      reputation
      reverse (dns|host|look)
      client host .{0,60}(rejected|blocked)
      \\b(ip|host|network|server)( address)? .{0,40}\\b(blocked|banned|listed)
      banned sending
      helo command rejected
      dynamic ip
      """),
  /** Our account at a provider. Microsoft keeps what is submitted in the sender's own mailbox. */
  SENDING_QUOTA(
      Fault.SETUP,
      "",
      """
      (sending|submission|relay) ?(quota|limit)
      daily message quota
      \\b5\\.4\\.5\\b.{0,60}(quota|limit)
      mailbox full.{0,20}storedrv\\.submission
      storedrv\\.submission.{0,80}quota
      """),
  RATE_LIMITED(
      Fault.UNKNOWN,
      "",
      """
      rate limit
      at a rate
      (submission|sending) rate
      too many (connections|messages|recipients|e?-?mails?\\b)
      too much mail
      (message|mail|transaction)s?( count| limit)? (per|(in|for|on) (this|one|a single)) (smtp )?(session|connection)
      too quickly
      throttl
      """),
  MAILBOX_FULL(
      Fault.ADDRESS,
      "2\\.2",
      """
      (mail ?box|mailfolder|inbox|account|disk).{0,30}\\bfull
      over ?(the )?quota
      quota (exceeded|violation)
      exceed\\w* .{0,25}(quota|storage)
      out of storage
      insufficient (disk )?space
      """),
  TOO_LARGE(
      Fault.MAIL,
      "3\\.4|2\\.3",
      """
      too (big|large)
      (message|mail) (file )?(size|length)
      size (limit|exceed)
      exceeds? .{0,30}size
      line too long
      """),
  NO_SUCH_ADDRESS(
      Fault.ADDRESS,
      "1\\.([12346]|10)|4\\.4",
      """
      (user|recipient|mailbox|address|account|alias|host|domain)( name| address)? (is |was )?(unknown|not (found|known|listed|exist)|invalid)
      (unknown|invalid|no such|illegal|bad|nonexistent|unrout\\w+|no valid) (local |final delivery |e-?mail |destination )?(user|recipient|mailbox|address|account|alias|domain|host)
      (does ?n[o']t|not) exist
      no mailbox
      (n't|not) (be )?found at
      n't be found
      n't have a .{0,30}account
      not a valid (user|mailbox|recipient)
      does not accept (e-?)?mail
      null mx
      no longer (on|available|valid|in use)
      recipient not recognized
      n't find any host
      \\b5\\.4\\.1\\b.{0,60}access denied
      """),
  MAILBOX_CLOSED(
      Fault.ADDRESS,
      "2\\.1|7\\.13",
      """
      (account|mailbox|user|address).{0,50}\\b(disabled|suspended|inactive|deactivated|discontinued|locked|frozen)
      (disabled|inactive) (mailbox|user|account|recipient)
      """),
  CONTENT(
      Fault.MAIL,
      "6\\.\\d+",
      """
      \\bspam
      virus
      malware
      phish
      \\bube\\b
      unsolicited
      content (reject|filter|denied|restrict|not)
      (banned|blocked|illegal|prohibited) (attach|file|content)
      security issue
      rfc ?[25]?[38]22 compl
      """),
  POLICY(Fault.UNKNOWN, "7\\.\\d+", ""),
  OTHER(Fault.UNKNOWN, "", "");

  private static final Pattern CODE =
      Pattern.compile("(?<![\\w.])[45]\\.(\\d\\.\\d{1,3})(?![\\w]|\\.\\d)");

  /** An address may have any word in it. */
  private static final Pattern NAMES = Pattern.compile("[^\\s@]{0,320}+@\\S++");

  private final Fault fault;
  private final Pattern codes;
  private final Pattern words;

  /** The codes are RFC 3463's, less their first digit. The words are patterns, one a line. */
  Cause(Fault fault, String codes, String words) {
    this.fault = fault;
    this.codes = Pattern.compile(codes);
    this.words =
        Pattern.compile(words.isEmpty() ? "(?!)" : String.join("|", words.lines().toList()));
  }

  public Fault fault() {
    return fault;
  }

  /** The cause that a server's words give, with any status code in them. */
  static Cause of(String said) {
    String text =
        NAMES
            .matcher(Plain.shorten(said, 3000).toLowerCase(Locale.ROOT))
            .replaceAll(" ")
            .replaceAll("\\s+", " ");
    List<String> found = CODE.matcher(said).results().map(code -> code.group(1)).toList();
    return Stream.of(values())
        .filter(cause -> cause.words.matcher(text).find())
        .findFirst()
        .or(
            () ->
                found.stream()
                    .flatMap(
                        code ->
                            Stream.of(values())
                                .filter(cause -> cause.codes.matcher(code).matches()))
                    .findFirst())
        .orElse(OTHER);
  }
}
