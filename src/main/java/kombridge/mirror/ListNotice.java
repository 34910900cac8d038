package kombridge.mirror;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.mime.Headers;
import kombridge.mime.Mail;
import kombridge.mime.Mailbox;
import kombridge.mime.Part;
import kombridge.mime.Plain;
import kombridge.mirror.ListManager.Column;

/**
 * A mail that the list manager has written itself, to one member.
 *
 * @param answer for a request to confirm that can be answered at an address of the list's
 */
public record ListNotice(Kind kind, Optional<ListCommand> answer) {
  /** What a notice says. */
  public enum Kind {
    CONFIRM_JOIN,
    CONFIRM_LEAVE,
    /** A request to confirm that does not show whether it is about joining or leaving. */
    CONFIRM_UNCLEAR,
    /** The address is a member, now or already. */
    WELCOME,
    /** The address is no member, or no longer one. */
    GOODBYE,
    /** The list has stopped sending, as it does after bounces. */
    DISABLED,
    /** A probe, a reminder, or a request that is about another list. It concerns no post. */
    MEMBERSHIP,
    HELD,
    REFUSED,
    RECEIPT,
    OTHER
  }

  /** How much of the body is searched for key words, and how much for a manager's signs. */
  private static final int START = 600;

  private static final int OPENING = 3000;

  private static final Pattern TOKEN =
      Pattern.compile("(?i)(?<![a-z0-9])(?=[a-z]{0,64}\\d)[a-z0-9]{16,}");

  private static final Pattern ENCLOSURE =
      Pattern.compile("(?i)message.{0,30} is (?:below|attached)");

  /** Tried in order on the subject. */
  private static final List<Map.Entry<KeyWords, Kind>> SUBJECTS =
      List.of(
          Map.entry(KeyWords.DISABLED, Kind.DISABLED),
          Map.entry(KeyWords.MEMBERSHIP, Kind.MEMBERSHIP),
          Map.entry(KeyWords.WELCOME, Kind.WELCOME),
          Map.entry(KeyWords.GOODBYE, Kind.GOODBYE),
          Map.entry(KeyWords.REFUSED, Kind.REFUSED),
          Map.entry(KeyWords.HELD, Kind.HELD),
          Map.entry(KeyWords.RECEIPT, Kind.RECEIPT));

  /** Tried in order on the start of the body, where the subject tells nothing. */
  private static final List<Map.Entry<KeyWords, Kind>> BODIES =
      List.of(
          Map.entry(KeyWords.REFUSED_BODY, Kind.REFUSED),
          Map.entry(KeyWords.HELD_BODY, Kind.HELD),
          Map.entry(KeyWords.WELCOME_BODY, Kind.WELCOME),
          Map.entry(KeyWords.GOODBYE_BODY, Kind.GOODBYE));

  /** Tried in order on each passage of a request to confirm. */
  private static final List<Map.Entry<KeyWords, Kind>> WISHES =
      List.of(
          Map.entry(KeyWords.DISABLED, Kind.DISABLED),
          Map.entry(KeyWords.LEAVE, Kind.CONFIRM_LEAVE),
          Map.entry(KeyWords.JOIN, Kind.CONFIRM_JOIN));

  private ListNotice(Kind kind) {
    this(kind, Optional.empty());
  }

  /**
   * Empty for a post, also a robot's, and for anything that is not the list's. A notice is known by
   * its From, since some lists put their List headers on notices too, and some put them on nothing.
   */
  public static Optional<ListNotice> read(Mail mail, String envelopeSender, ListAddress list) {
    Headers headers = mail.headers();
    String from = headers.fromAddress();
    boolean rewritten = headers.has(RewrittenFrom.ORIGINAL);
    boolean post =
        isDistributed(headers) && (rewritten || (list.isOwners(from) && list.isNamedIn(headers)));
    boolean notice =
        list.isService(from)
            ? !post
            : list.sent(envelopeSender)
                && !list.isNamedIn(headers)
                && (headers.text("X-List-Administrivia").equalsIgnoreCase("yes")
                    || (!isDistributed(headers) && !rewritten && isManagers(headers, list)));
    return notice ? Optional.of(classify(mail, list)) : Optional.empty();
  }

  private static boolean isDistributed(Headers headers) {
    return headers.has("List-Post") || headers.text("Precedence").equalsIgnoreCase("list");
  }

  /** Some notices are From an address of the site's that does not show which list they are from. */
  private static boolean isManagers(Headers headers, ListAddress list) {
    String from = headers.fromAddress();
    String replyTo = replyTo(headers);
    return ListManager.ALL.stream().anyMatch(manager -> manager.marks(headers))
        || (list.isAtSite(from) && list.fits(from, Column.NOTICES))
        || (list.isService(replyTo) && !list.isOwners(replyTo));
  }

  private static String replyTo(Headers headers) {
    return headers.mailboxes("Reply-To").stream()
        .map(Mailbox::address)
        .findFirst()
        .orElse(headers.fromAddress());
  }

  /** The mail's structure is asked first, then the managers' signs, and the wording last. */
  private static ListNotice classify(Mail mail, ListAddress list) {
    Headers headers = mail.headers();
    if (headers
        .contentField("Content-Type")
        .parameter("report-type")
        .equalsIgnoreCase("delivery-status")) {
      return new ListNotice(Kind.REFUSED);
    }
    // A notice may repeat the subject of the post that it encloses, and that could say anything.
    String own = mail.subject();
    for (Part part : mail.parts()) {
      own = part instanceof Mail post ? own.replace(post.subject(), "") : own;
    }
    String subject = withoutNames(own.replaceFirst(": .*", ""), list);
    String opening = Plain.shorten(mail.body(), OPENING);
    String start = withoutNames(Plain.shorten(opening, START), list);
    Optional<ListManager> site = ListManager.serving(ListAddress.local(headers.fromAddress()));
    for (ListManager.Sign sign : ListManager.signs()) {
      Matcher found =
          sign.pattern()
              .matcher(
                  switch (sign.place()) {
                    case TO -> ListAddress.local(replyTo(headers));
                    case SUBJECT -> own;
                    case BODY -> site.equals(Optional.of(sign.manager())) ? opening : "";
                  });
      if (!found.find()) {
        continue;
      }
      boolean aboutPost = mail.parts().stream().anyMatch(Mail.class::isInstance);
      // A request that encloses a post asks whether that post is to be sent.
      Kind kind =
          sign.kind() != Kind.CONFIRM_UNCLEAR
              ? sign.kind()
              : aboutPost ? Kind.HELD : wish(subject, start);
      // An address that serves a whole site also writes about the site's other lists.
      if (site.equals(Optional.of(sign.manager())) && !list.isMentionedIn(own + "\n" + opening)) {
        return new ListNotice(Kind.MEMBERSHIP);
      }
      return new ListNotice(
          kind,
          ListCommand.address(replyTo(headers))
              .filter(to -> list.isService(to) && kind != Kind.WELCOME && kind != Kind.GOODBYE)
              .map(to -> ListCommand.answering(mail, sign, found, to, list)));
    }
    return new ListNotice(
        first(SUBJECTS, subject)
            .or(() -> first(BODIES, start))
            .orElse(byShape(mail, own.isBlank(), list)));
  }

  /** For a notice whose words tell nothing. */
  private static Kind byShape(Mail mail, boolean postsSubject, ListAddress list) {
    // Mailman's automatic rejection has the post's subject, and says nothing that is not optional.
    if (postsSubject && list.isOwners(mail.headers().fromAddress()) && !mail.parts().isEmpty()) {
      return Kind.REFUSED;
    }
    if (KeyWords.SECRET.in(mail.body())) {
      return Kind.MEMBERSHIP;
    }
    String body = mail.body().strip();
    boolean oneSentence = body.length() < 200 && body.lines().count() <= 2;
    return mayBeUnnamedHold(mail) && oneSentence && list.isMentionedIn(body) && !isSecret(body)
        ? Kind.HELD
        : Kind.OTHER;
  }

  /** Whether it has the headers of a manager's notice of a hold that does not name the post. */
  static boolean mayBeUnnamedHold(Mail mail) {
    return mail.parts().isEmpty()
        && ListManager.serving(ListAddress.local(mail.headers().fromAddress()))
            .filter(manager -> manager.mayBeUnnamedHold(mail.headers()))
            .isPresent();
  }

  /**
   * What a request to confirm asks for, by the first passage that tells. It is a request to join
   * only if neither its subject nor its first two paragraphs speak of leaving. Further down, such a
   * request may well tell how to leave.
   */
  private static Kind wish(String subject, String start) {
    List<Optional<Kind>> passages =
        Stream.concat(Stream.of(subject), Stream.of(start.strip().split("\n\\s*\n", -1)))
            .map(passage -> first(WISHES, passage))
            .toList();
    Kind kind =
        passages.stream().flatMap(Optional::stream).findFirst().orElse(Kind.CONFIRM_UNCLEAR);
    return kind == Kind.CONFIRM_JOIN
            && passages.stream().limit(3).anyMatch(Optional.of(Kind.CONFIRM_LEAVE)::equals)
        ? Kind.CONFIRM_UNCLEAR
        : kind;
  }

  /** A list may be called anything, such as moderators or welcome. */
  private static String withoutNames(String text, ListAddress list) {
    return text.replaceAll("(?<![!-~])[!-?A-~]*+@[!-~]*+|://[!-~]*+", " ")
        .replaceAll("(?i)\\b" + Pattern.quote(list.name()) + "\\b", " ");
  }

  private static Optional<Kind> first(List<Map.Entry<KeyWords, Kind>> kinds, String text) {
    return kinds.stream()
        .filter(kind -> kind.getKey().in(text))
        .map(Map.Entry::getValue)
        .findFirst();
  }

  /** Whether it may be about one of the member's posts. */
  public boolean mayConcernPost() {
    return kind == Kind.HELD || kind == Kind.REFUSED || kind == Kind.RECEIPT || kind == Kind.OTHER;
  }

  /** Whether it may hold a token or a password. Only a few kinds are known not to. */
  public boolean maySpillSecret(Mail mail) {
    boolean harmless = kind == Kind.GOODBYE || (mayConcernPost() && kind != Kind.OTHER);
    return !harmless
        || answer.isPresent()
        || !mail.parts().isEmpty()
        || isSecret(
            mail.headers().fromAddress()
                + mail.headers().text("Reply-To")
                + "\n"
                + mail.subject()
                + "\n"
                + mail.body());
  }

  /**
   * The start of a notice's words, less any line that has a token, speaks of a password, or points
   * to an enclosure, which is not passed on.
   */
  public static String excerpt(String words, int length) {
    return Plain.shorten(
        Plain.shorten(words, 4 * length)
            .lines()
            .filter(line -> !isSecret(line) && !ENCLOSURE.matcher(line).find())
            .collect(joining("\n"))
            .strip(),
        length);
  }

  private static boolean isSecret(String text) {
    return TOKEN.matcher(text).find() || KeyWords.SECRET.in(text);
  }
}
