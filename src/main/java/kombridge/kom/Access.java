package kombridge.kom;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.net.ProtocolException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import org.apiguardian.api.API;

/** What the server shows of texts and conferences, and what lyskomd lets a person do with them. */
public final class Access {
  private final Connection kom;

  public Access(Connection kom) {
    this.kom = kom;
  }

  /**
   * The server's boot, with an ID that no later boot can have. Boots are dated by the second, so
   * this waits until the server's first second is over.
   */
  public Boot distinctBoot() throws IOException {
    Boot boot = kom.call(Calls.getBoottimeInfo());
    // The count ends the wait if the server's clock stands still.
    for (int polls = 0; polls < 60 && kom.call(Calls.getTime()).equals(boot.started()); polls++) {
      LockSupport.parkNanos(Duration.ofMillis(25).toNanos());
    }
    return boot;
  }

  /** Empty for a conference that is secret to the asker, as for one that does not exist. */
  public Optional<ConfStat> conference(ConfNo number) throws IOException {
    return kom.callUnless(
        Calls.getConfStat(number), KomError.UNDEFINED_CONFERENCE, KomError.CONFERENCE_ZERO);
  }

  /** Empty for a text that the asker may not read, as for one that does not exist. */
  public Optional<TextStat> text(TextNo number) throws IOException {
    return kom.callUnless(Calls.getTextStat(number), KomError.NO_SUCH_TEXT);
  }

  /** None for a text that is anonymous, gone or unreadable. */
  @API(status = INTERNAL)
  public ConfNo authorOf(TextNo number) throws IOException {
    return text(number).map(TextStat::author).orElse(ConfNo.NONE);
  }

  /** The conferences that a number or a name can mean. A whole name wins over abbreviations. */
  public List<ConfNo> lookUp(String name) throws IOException {
    if (name.matches("[0-9]+")) {
      return ConfNo.parse(name).stream().toList();
    }
    // The server ignores what stands in parentheses, and an empty pattern matches every name.
    if (name.replaceAll("\\([^)]*\\)?", "").isBlank() || !ISO_8859_1.newEncoder().canEncode(name)) {
      return List.of();
    }
    Map<ConfNo, String> matches =
        kom.callUnless(Calls.lookupZName(name), KomError.STRING_TOO_LONG).orElse(Map.of());
    List<ConfNo> whole = whole(name, matches, UnaryOperator.identity());
    return whole.isEmpty() ? List.copyOf(matches.keySet()) : whole;
  }

  /**
   * As {@link #lookUp}, for a name without spaces, as in an address. A low line stands for a space,
   * and a dot for a space or for a dot.
   */
  public List<ConfNo> lookUpJoined(String name) throws IOException {
    String first = name.split("[._]", 2)[0];
    if (first.equals(name) || first.isBlank() || !ISO_8859_1.newEncoder().canEncode(first)) {
      return lookUp(name.replaceAll("[._]", " "));
    }
    List<ConfNo> whole =
        whole(
            name,
            kom.callUnless(Calls.lookupZName(first), KomError.STRING_TOO_LONG).orElse(Map.of()),
            text -> text.replaceAll("[._]", " "));
    List<ConfNo> found = whole.isEmpty() ? lookUp(name.replaceAll("[._]", " ")) : whole;
    return found.isEmpty() ? lookUp(name.replace('_', ' ')) : found;
  }

  /** The conferences with just this name; else those that have it apart from their parentheses. */
  private static List<ConfNo> whole(
      String name, Map<ConfNo, String> names, UnaryOperator<String> spelling) {
    UnaryOperator<String> bare = text -> text.replaceAll("\\([^)]*\\)", " ");
    for (UnaryOperator<String> form :
        List.<UnaryOperator<String>>of(
            text -> text, bare, spelling, text -> spelling.apply(bare.apply(text)))) {
      String wanted = words(form.apply(name));
      List<ConfNo> same =
          names.entrySet().stream()
              .filter(match -> words(form.apply(match.getValue())).equalsIgnoreCase(wanted))
              .map(Map.Entry::getKey)
              .toList();
      if (!same.isEmpty()) {
        return same;
      }
    }
    return List.of();
  }

  private static String words(String name) {
    return name.replaceAll(" +", " ").strip();
  }

  /** False for a membership that is secret to the asker. */
  public boolean isMember(ConfNo person, ConfNo conference) throws IOException {
    return membership(person, conference).isPresent();
  }

  /** Whether the membership is active, if there is one. */
  public Optional<Boolean> membership(ConfNo person, ConfNo conference) throws IOException {
    return wholeMembership(person, conference).map(Membership::active);
  }

  /** Empty for a membership that is secret to the asker, as for one that does not exist. */
  public Optional<Membership> wholeMembership(ConfNo person, ConfNo conference) throws IOException {
    return kom.callUnless(
        Calls.getMembership(person, conference),
        KomError.NOT_MEMBER,
        KomError.UNDEFINED_CONFERENCE,
        KomError.UNDEFINED_PERSON,
        KomError.CONFERENCE_ZERO);
  }

  /** The letterboxes of the conference's members, as far as the asker may see them. */
  @API(status = INTERNAL)
  public List<ConfStat> members(ConfNo conference) throws IOException {
    List<Pending<ConfStat>> asked = new ArrayList<>();
    // For a conference without members, lyskomd finds the first index out of range.
    for (ConfNo member :
        kom.callUnless(
                Calls.getMembers(conference),
                KomError.UNDEFINED_CONFERENCE,
                KomError.INDEX_OUT_OF_RANGE)
            .orElse(List.of())) {
      asked.add(kom.send(Calls.getConfStat(member)));
    }
    List<ConfStat> letterboxes = new ArrayList<>();
    for (Pending<ConfStat> answer : asked) {
      answer.awaitUnless(KomError.UNDEFINED_CONFERENCE).ifPresent(letterboxes::add);
    }
    return letterboxes;
  }

  /** Whether every recipient of the text that the asker can see is a letterbox. */
  @API(status = INTERNAL)
  public boolean onlyLetterboxes(TextStat text) throws IOException {
    for (ConfNo recipient : text.recipients()) {
      if (conference(recipient).filter(ConfStat::letterbox).isEmpty()) {
        return false;
      }
    }
    return true;
  }

  public boolean supervises(ConfNo person, ConfStat conference) throws IOException {
    return !person.equals(ConfNo.NONE)
        && (person.equals(conference.number())
            || person.equals(conference.supervisor())
            || isMember(person, conference.supervisor()));
  }

  public boolean mayRead(ConfNo person, ConfStat conference) throws IOException {
    return conference.open()
        || isMember(person, conference.number())
        || supervises(person, conference);
  }

  /** Ask before writing: create-text diverts a text that is not permitted, without an error. */
  public boolean mayWrite(ConfNo person, ConfStat conference) throws IOException {
    ConfNo submitters = conference.permittedSubmitters();
    return submitters.equals(ConfNo.NONE)
        || isMember(person, submitters)
        || supervises(person, conference);
  }

  /** Every existing text that the person wrote, from the given number among their texts on. */
  public List<TextMapping.Entry> createdTexts(ConfNo person, int from) throws IOException {
    List<TextMapping.Entry> texts = new ArrayList<>();
    int next = from;
    while (true) {
      Optional<TextMapping> page =
          kom.callUnless(Calls.mapCreatedTexts(person, next), KomError.NO_SUCH_LOCAL_TEXT);
      page.ifPresent(found -> texts.addAll(found.entries()));
      if (page.isEmpty() || !page.get().more()) {
        return texts;
      }
      next = page.get().end();
    }
  }

  /**
   * The size of the largest text that the server takes, or {@code ceiling} if that is less. It is
   * learnt from refusals of texts that could never be created, since their recipient is zero.
   */
  public int textLimit(int ceiling) throws IOException {
    for (int size = 256 << 10; ; size *= 4) {
      try {
        kom.call(
            Calls.createText(
                new Bytes(new byte[Math.min(size, ceiling)]),
                List.of(Misc.recipient(ConfNo.NONE)),
                List.of()));
        throw new ProtocolException("lyskomd took a text for conference 0");
      } catch (KomException e) {
        if (e.is(KomError.STRING_TOO_LONG)) {
          return e.status();
        }
        if (e.error().temporary()) {
          throw e;
        }
        if (size >= ceiling) {
          return ceiling;
        }
      }
    }
  }
}
