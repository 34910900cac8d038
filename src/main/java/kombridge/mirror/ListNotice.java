package kombridge.mirror;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.mime.Headers;
import kombridge.mime.Mail;
import kombridge.mime.Mailbox;
import kombridge.mime.Part;
import kombridge.mime.Plain;

/**
 * A mail that the list manager has written itself, to one member.
 *
 * @param replyTo for a request to confirm: the list's address that a reply confirms it at
 */
public record ListNotice(Kind kind, Optional<String> replyTo) {
  /** What a notice says. They are told by their wording, so one in another language is OTHER. */
  public enum Kind {
    CONFIRM_JOIN,
    CONFIRM_LEAVE,
    /** The address is a member, now or already. */
    WELCOME,
    /** The address is no member, or no longer one. */
    GOODBYE,
    /** The list has stopped sending, as it does after bounces. */
    DISABLED,
    /** A probe, a reminder, or a request to confirm something else. It concerns no post. */
    MEMBERSHIP,
    HELD,
    REFUSED,
    RECEIPT,
    OTHER
  }

  private static final Pattern CONFIRM_ADDRESS =
      Pattern.compile("(?i).+(?:-confirm[-+]|\\+conf(?:un)?sub|\\+(?:un)?subconfirm|-[su]c\\.).*");
  private static final Pattern CONFIRM_SUBJECT =
      words("^(?:confirm|auth) [0-9a-z]{8,}\\b|^your confirmation is| / (?:un)?subscribing ");
  private static final Pattern LEAVING =
      words("unsubscri|\\bleave\\b|\\bremov|signoff|\\blämna|avregistr|avsluta");
  private static final Pattern JOINING = words("subscri|\\bjoin\\b|registr|gå med|prenumer");
  private static final Pattern SECRET = words("password|lösenord|passwort|mot de passe");
  private static final Pattern TOKEN =
      Pattern.compile("(?i)(?<![a-z0-9])(?=[a-z]{0,64}\\d)[a-z0-9]{16,}");

  private static final Pattern ENCLOSURE = words("message.{0,30} is (?:below|attached)");

  /** Tried in order on the subject. */
  private static final List<Map.Entry<Kind, Pattern>> SUBJECTS =
      List.of(
          Map.entry(Kind.DISABLED, words("\\bdisabled\\b")),
          Map.entry(
              Kind.MEMBERSHIP,
              words("\\bprobe\\b|\\bwarning\\b|\\bbouncing\\b|reminder|påminnelse")),
          Map.entry(Kind.WELCOME, words("welcome|välkommen|willkommen|bienvenue|joined the group")),
          Map.entry(
              Kind.GOODBYE,
              words("goodbye|\\bunsubscribed\\b|removed from|avregistrerad|abgemeldet")),
          Map.entry(
              Kind.REFUSED,
              words("reject|denied|refus|returned post|avvisa|avslag|abgelehnt|rejet")),
          Map.entry(
              Kind.HELD, words("moderat|modérat|awaiting release|\\bheld\\b|approval|godkänn")),
          Map.entry(Kind.RECEIPT, words("acknowledg|^posted to|kvitto")));

  /** Tried in order on the start of the body, where the subject tells nothing. */
  private static final List<Map.Entry<Kind, Pattern>> BODIES =
      List.of(
          Map.entry(Kind.REFUSED, words("\\b(?:was|been) rejected|not allowed to (?:post|send)")),
          Map.entry(Kind.HELD, words("being held|forwarded to the moderator")),
          Map.entry(Kind.WELCOME, words("already (?:a member|(?:a )?subscribe)|\\bjoined\\b")),
          Map.entry(Kind.GOODBYE, words("\\bnot (?:a member|(?:a )?subscribe)")));

  /**
   * Empty for a post, also a robot's, and for anything that is not the list's. A notice is known by
   * its From, since some lists put their List headers on notices too, and some put them on nothing.
   */
  public static Optional<ListNotice> read(Mail mail, String envelopeSender, ListAddress list) {
    Headers headers = mail.headers();
    String from = headers.fromAddress();
    boolean notice =
        list.isService(from)
            ? !(list.isOwners(from) && list.isNamedIn(headers) && isDistributed(headers))
            : list.sent(envelopeSender) && !list.isNamedIn(headers) && isAdministrative(headers);
    return notice ? Optional.of(classify(mail, list)) : Optional.empty();
  }

  private static boolean isDistributed(Headers headers) {
    return headers.has("List-Post") || headers.text("Precedence").equalsIgnoreCase("list");
  }

  /** Mailman sends some notices from the site's own address. */
  private static boolean isAdministrative(Headers headers) {
    return headers.text("X-List-Administrivia").equalsIgnoreCase("yes")
        || (headers.has("X-Mailman-Version") && !isDistributed(headers));
  }

  private static ListNotice classify(Mail mail, ListAddress list) {
    Headers headers = mail.headers();
    // A notice may repeat the subject of the post that it encloses, and that could say anything.
    String own = mail.subject();
    for (Part part : mail.parts()) {
      own = part instanceof Mail post ? own.replace(post.subject(), "") : own;
    }
    String subject = withoutNames(own.replaceFirst(": .*", ""), list);
    String start = withoutNames(Plain.shorten(mail.body(), 600), list);
    String replyTo =
        headers.mailboxes("Reply-To").stream()
            .map(Mailbox::address)
            .findFirst()
            .orElse(headers.fromAddress());
    if (CONFIRM_ADDRESS.matcher(replyTo).matches() || CONFIRM_SUBJECT.matcher(own).find()) {
      // Sympa with a web interface takes a confirmation only by its link.
      boolean byLink = own.contains("subscribing ");
      return new ListNotice(
          confirmation(replyTo, subject, start),
          Optional.of(replyTo).filter(address -> list.isService(address) && !byLink));
    }
    Kind kind = first(SUBJECTS, subject).or(() -> first(BODIES, start)).orElse(Kind.OTHER);
    boolean reminder = kind == Kind.OTHER && SECRET.matcher(mail.body()).find();
    // Mailman's automatic rejection has the post's subject, and says nothing that is not optional.
    boolean returned =
        kind == Kind.OTHER
            && own.isBlank()
            && list.isOwners(headers.fromAddress())
            && !mail.parts().isEmpty();
    return new ListNotice(
        returned ? Kind.REFUSED : reminder ? Kind.MEMBERSHIP : kind, Optional.empty());
  }

  private static Kind confirmation(String replyTo, String subject, String start) {
    if (replyTo.matches("(?i).+(?:\\+confunsub|\\+unsubconfirm|-uc\\.).*")) {
      return Kind.CONFIRM_LEAVE;
    }
    if (replyTo.matches("(?i).+(?:\\+confsub|\\+subconfirm|-sc\\.).*")) {
      return Kind.CONFIRM_JOIN;
    }
    List<Map.Entry<Kind, Pattern>> wishes =
        List.of(
            Map.entry(Kind.DISABLED, words("\\bdisabled\\b")),
            Map.entry(Kind.CONFIRM_LEAVE, LEAVING),
            Map.entry(Kind.CONFIRM_JOIN, JOINING));
    // Further down, a request to join may tell how to leave.
    return Stream.concat(Stream.of(subject), Stream.of(start.split("\n\\s*\n", -1)))
        .flatMap(passage -> first(wishes, passage).stream())
        .findFirst()
        .orElse(Kind.MEMBERSHIP);
  }

  /** A list may be called anything, such as moderators or welcome. */
  private static String withoutNames(String text, ListAddress list) {
    return text.replaceAll("\\S*@\\S*", " ")
        .replaceAll("(?i)\\b" + Pattern.quote(list.name()) + "\\b", " ");
  }

  private static Optional<Kind> first(List<Map.Entry<Kind, Pattern>> kinds, String text) {
    String line = text.replaceAll("\\s+", " ");
    return kinds.stream()
        .filter(kind -> kind.getValue().matcher(line).find())
        .map(Map.Entry::getKey)
        .findFirst();
  }

  private static Pattern words(String pattern) {
    return Pattern.compile(pattern, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CHARACTER_CLASS);
  }

  /** Whether it may be about one of the member's posts. */
  public boolean mayConcernPost() {
    return kind == Kind.HELD || kind == Kind.REFUSED || kind == Kind.RECEIPT || kind == Kind.OTHER;
  }

  /** Whether it may hold a token or a password. Only a few kinds are known not to. */
  public boolean maySpillSecret(Mail mail) {
    boolean harmless = kind == Kind.GOODBYE || (mayConcernPost() && kind != Kind.OTHER);
    return !harmless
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
    return TOKEN.matcher(text).find() || SECRET.matcher(text).find();
  }
}
