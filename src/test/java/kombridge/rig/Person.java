package kombridge.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import kombridge.kom.Access;
import kombridge.kom.Async;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.kom.Bytes;
import kombridge.kom.Call;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.Misc;
import kombridge.kom.TextNo;
import kombridge.kom.Tokens;

/** Someone who is logged in to the scratch server. */
public final class Person implements AutoCloseable {
  public static final int READ_PROTECTED = 0;
  public static final int SECRET = 2;
  public static final int ALLOW_ANONYMOUS = 4;

  public final ConfNo no;
  public final Connection kom;
  public final BlockingQueue<String> heard = new LinkedBlockingQueue<>();

  public Person(int port, ConfNo no, String password) throws IOException {
    this.no = no;
    kom = Connection.open("127.0.0.1", port, Duration.ofSeconds(60));
    kom.call(Calls.login(no, password, false));
  }

  /** The flags are the positions of the conference type's bits that are on. */
  public ConfNo createConference(String name, int... flags) throws IOException {
    return kom.call(
        Call.named("create-conf", 88)
            .add(Bytes.latin1(name))
            .flags(flags)
            .aux(List.of())
            .returning(Tokens::confNo));
  }

  public void addMember(ConfNo conference, ConfNo person) throws IOException {
    kom.call(Calls.addMember(conference, person));
  }

  public void removeMember(ConfNo conference, ConfNo person) throws IOException {
    kom.call(Call.named("sub-member", 15).add(conference).add(person).done());
  }

  public void deleteConference(ConfNo conference) throws IOException {
    kom.call(Call.named("delete-conf", 11).add(conference).done());
  }

  public void setSupervisor(ConfNo conference, ConfNo supervisor) throws IOException {
    kom.call(Call.named("set-supervisor", 18).add(conference).add(supervisor).done());
  }

  public void mark(ConfNo conference, AuxTag tag, String data) throws IOException {
    kom.call(Calls.modifyConfInfo(conference, List.of(), List.of(AuxItem.of(tag, data))));
  }

  public void unmark(ConfNo conference) throws IOException {
    kom.call(
        Calls.modifyConfInfo(
            conference, kom.call(Calls.getConfStat(conference)).auxItems(), List.of()));
  }

  public void markServer(AuxTag tag, String data) throws IOException {
    kom.call(
        Call.named("modify-system-info", 95)
            .numbers(List.of())
            .aux(List.of(AuxItem.of(tag, data)))
            .done());
  }

  public void permitOnly(ConfNo conference, ConfNo submitters) throws IOException {
    kom.call(Call.named("set-permitted-submitters", 19).add(conference).add(submitters).done());
  }

  /** Has the server save its database, and waits for the next second, by which saves are dated. */
  public void save() throws IOException {
    kom.call(Call.named("sync-kom", 43).done());
    nextSecond();
  }

  public void nextSecond() throws IOException {
    Instant now = kom.call(Calls.getTime());
    eventually(() -> assertThat(kom.call(Calls.getTime())).isAfter(now));
  }

  /** Writes a subject, a line feed and a body, as the Emacs client does. */
  public TextNo write(ConfNo conference, String text, Misc... links) throws IOException {
    return write(
        conference, "text/x-kom-basic;charset=utf-8", text.getBytes(UTF_8), List.of(), links);
  }

  /** With an empty type, the text has none. */
  public TextNo write(
      ConfNo conference, String type, byte[] text, List<AuxItem> items, Misc... links)
      throws IOException {
    List<AuxItem> all = new ArrayList<>(items);
    if (!type.isEmpty()) {
      all.add(AuxItem.of(AuxTag.CONTENT_TYPE, type));
    }
    return kom.call(
        Calls.createText(
            Bytes.copyOf(text),
            Stream.concat(Stream.of(Misc.recipient(conference)), Stream.of(links)).toList(),
            all));
  }

  public void takeOut(TextNo text, ConfNo conference) throws IOException {
    kom.call(Calls.subRecipient(text, conference));
  }

  public TextNo nextText() throws IOException {
    return kom.call(Calls.firstUnusedTextNo());
  }

  public Text text(TextNo number) throws IOException {
    return new Text(number, kom.call(Calls.getTextStat(number)), kom.call(Calls.getText(number)));
  }

  public List<Text> texts() throws IOException {
    return texts(new TextNo(1));
  }

  /** Every readable text from this number on. */
  public List<Text> texts(TextNo first) throws IOException {
    List<Text> texts = new ArrayList<>();
    int end = nextText().value();
    for (int number = first.value(); number < end; number++) {
      if (new Access(kom).text(new TextNo(number)).isPresent()) {
        texts.add(text(new TextNo(number)));
      }
    }
    return texts;
  }

  public void say(ConfNo to, String message) throws IOException {
    kom.listen(
        async -> {
          if (async instanceof Async.Said said && said.recipient().equals(no)) {
            heard.add(said.message().text());
          }
        });
    kom.call(Calls.sendMessage(to, Bytes.latin1(message)));
  }

  /** Sends a personal message, and returns the first answer. */
  public String ask(ConfNo to, String message) throws IOException {
    heard.clear();
    say(to, message);
    eventually(() -> assertThat(heard).as("answers to %s", message).isNotEmpty());
    return heard.remove();
  }

  @Override
  public void close() {
    kom.close();
  }
}
