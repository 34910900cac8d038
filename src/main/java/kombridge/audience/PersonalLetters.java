package kombridge.audience;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.kom.AuxTag;
import kombridge.kom.ConfNo;
import kombridge.kom.TextStat;
import kombridge.mime.Headers;
import kombridge.mime.Mailbox;
import kombridge.mirror.ListAddress;
import kombridge.mirror.RewrittenFrom;

/** Decides whom a text in the gateway's letterbox is mailed to, if anyone. */
public final class PersonalLetters {
  /**
   * The imported mail that a text comments.
   *
   * @param mail the status of its text, with only what the importer put on it
   * @param headers its own, and then those of any mails that it was forwarded in
   */
  public record Answered(TextStat mail, List<Headers> headers) {}

  /**
   * All that the decision depends on.
   *
   * @param text with only what its author put on it, since anyone can add recipients and mx-to
   * @param onlyLetterboxes whether every recipient that the gateway can see is a letterbox
   * @param lines the lines of its body
   * @param lists the lists that the gateway mirrors
   * @param ours whether an address leads back to one of the gateway's conferences
   */
  public record Facts(
      ConfNo gateway,
      boolean enabled,
      TextStat text,
      boolean onlyLetterboxes,
      List<String> lines,
      Optional<Answered> answered,
      List<ListAddress> lists,
      Predicate<String> ours) {}

  /** What becomes of the text. */
  public sealed interface Addressing {}

  /** It is no letter to the gateway. A client offers to add the gateway to any comment to mail. */
  public record Ignore() implements Addressing {}

  /** It is not sent, and its author is told why. */
  public record Unsent(Why why) implements Addressing {}

  /**
   * It is sent.
   *
   * @param isReply whether it goes to the author of the mail that it comments
   * @param addressLines how many lines at the start of its body hold addresses, and are left out
   */
  public record Send(
      List<Mailbox> to, List<Mailbox> cc, List<Mailbox> bcc, boolean isReply, int addressLines)
      implements Addressing {}

  /** Why a letter is not sent. */
  public enum Why {
    TURNED_OFF,
    NO_OWN_COPY,
    NO_PERSON,
    UNADDRESSED
  }

  private static final Pattern ADDRESS_LINE = Pattern.compile("(?i)(to|cc|bcc):(.*)");

  private PersonalLetters() {}

  public static Addressing decide(Facts facts) {
    TextStat text = facts.text();
    if (text.author().equals(ConfNo.NONE) || !text.recipients().contains(facts.gateway())) {
      return new Ignore();
    }
    if (!facts.enabled()) {
      return facts.onlyLetterboxes() ? new Unsent(Why.TURNED_OFF) : new Ignore();
    }
    Send explicit =
        new Send(mailboxes(text, AuxTag.MX_TO), mailboxes(text, AuxTag.MX_CC), List.of(), false, 0);
    boolean addressed = !explicit.to().isEmpty() || !explicit.cc().isEmpty();
    Addressing implied = facts.onlyLetterboxes() ? implied(facts) : new Ignore();
    if (implied instanceof Send send) {
      return new Send(
          concat(explicit.to(), send.to()),
          concat(explicit.cc(), send.cc()),
          send.bcc(),
          send.isReply(),
          send.addressLines());
    }
    return addressed ? explicit : implied;
  }

  /**
   * The recipients of a reply, or those in a To: line. A secret conference among a text's
   * recipients is invisible to the gateway, so a comment there looks like a letter. What tells them
   * apart is that a client sends a personal letter to its writer's own letterbox too.
   */
  private static Addressing implied(Facts facts) {
    TextStat text = facts.text();
    boolean toLine =
        text.parents().isEmpty()
            && !facts.lines().isEmpty()
            && facts.lines().get(0).regionMatches(true, 0, "To:", 0, 3);
    if (facts.answered().isEmpty() && !toLine) {
      return new Unsent(Why.UNADDRESSED);
    }
    if (!text.recipients().contains(text.author())) {
      return new Unsent(Why.NO_OWN_COPY);
    }
    if (toLine) {
      return fromLines(facts.lines());
    }
    List<Mailbox> author = author(facts, facts.answered().orElseThrow());
    return author.isEmpty()
        ? new Unsent(Why.NO_PERSON)
        : new Send(author, List.of(), List.of(), true, 0);
  }

  /** Reply-To if that names a person, else From if that does. */
  private static List<Mailbox> author(Facts facts, Answered answered) {
    List<ListAddress> lists = new ArrayList<>(facts.lists());
    answered.headers().forEach(headers -> ListAddress.namedBy(headers).ifPresent(lists::add));
    Predicate<String> person =
        address ->
            !facts.ours().test(address) && lists.stream().noneMatch(list -> list.owns(address));
    TextStat mail = answered.mail();
    Headers headers = answered.headers().get(0);
    String name = mail.firstAux(AuxTag.MX_AUTHOR).orElse("");
    Optional<String> from = mail.firstAux(AuxTag.MX_FROM);
    List<Mailbox> replyTo =
        mail.aux(AuxTag.MX_REPLY_TO).stream()
            .filter(person)
            .filter(
                address ->
                    from.filter(address::equalsIgnoreCase).isPresent()
                        || !seemsToBeList(address, headers))
            .map(
                address ->
                    new Mailbox(
                        from.filter(address::equalsIgnoreCase).isPresent() ? name : "", address))
            .toList();
    if (!replyTo.isEmpty()) {
      return replyTo;
    }
    return from
        .filter(person.and(address -> !(name.contains(" via ") && seemsToBeList(address, headers))))
        .map(address -> new Mailbox(name, address))
        .or(
            () ->
                lists.stream()
                    .flatMap(list -> RewrittenFrom.author(headers, list).stream())
                    .filter(found -> person.test(found.address()))
                    .findFirst())
        .stream()
        .toList();
  }

  /** A list that does not name itself is still where the mail was addressed to. */
  private static boolean seemsToBeList(String address, Headers headers) {
    boolean listMail =
        Stream.of("List-Id", "Mailing-List", "X-BeenThere", "X-Mailing-List").anyMatch(headers::has)
            || headers.text("Precedence").matches("(?i)list|bulk");
    return (listMail
            && headers.mailboxes("To").stream()
                .anyMatch(to -> to.address().equalsIgnoreCase(address)))
        || headers
            .text("List-Id")
            .toLowerCase(Locale.ROOT)
            .contains("<" + address.toLowerCase(Locale.ROOT).replace('@', '.') + ">");
  }

  /** Reads To:, Cc: and Bcc: lines. A line that ends with a comma goes on in the next. */
  private static Send fromLines(List<String> lines) {
    Map<String, String> fields = new HashMap<>();
    String name = "";
    int count = 0;
    for (; count < lines.size(); count++) {
      Matcher field = ADDRESS_LINE.matcher(lines.get(count));
      if (field.matches()) {
        name = field.group(1).toLowerCase(Locale.ROOT);
      } else if (lines.get(count).isBlank()
          || count == 0
          || !lines.get(count - 1).strip().endsWith(",")
          || !lines.get(count).contains("@")) {
        break;
      }
      fields.merge(
          name,
          field.matches() ? field.group(2) : lines.get(count),
          (before, more) -> before + "," + more);
    }
    Function<String, List<Mailbox>> read = field -> Mailbox.parse(fields.getOrDefault(field, ""));
    // An empty To: line is reported as a bad address, as any other is.
    List<Mailbox> to =
        read.apply("to").isEmpty() ? List.of(new Mailbox(lines.get(0), "")) : read.apply("to");
    boolean gap = count < lines.size() && lines.get(count).isBlank();
    return new Send(to, read.apply("cc"), read.apply("bcc"), false, count + (gap ? 1 : 0));
  }

  private static List<Mailbox> mailboxes(TextStat text, AuxTag tag) {
    return text.aux(tag).stream().flatMap(item -> Mailbox.parse(item).stream()).toList();
  }

  private static List<Mailbox> concat(List<Mailbox> first, List<Mailbox> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
