package kombridge.commands;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.regex.Pattern;
import kombridge.exporter.ListOutlet;
import kombridge.hosting.Operations;
import kombridge.kom.Async;
import kombridge.kom.Bytes;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.KomException;
import kombridge.kom.Link;
import kombridge.mime.Plain;
import kombridge.store.Allowances;
import kombridge.store.Bell;
import kombridge.store.Store;
import kombridge.store.StoreException;
import kombridge.wording.Sentence;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers the commands that people send to the gateway's person as personal messages. It never gets
 * into an exchange with a robot.
 */
public final class MessageCommands {
  private static final Logger LOG = LoggerFactory.getLogger(MessageCommands.class);

  /** Every answer starts with this, and a message that has it is an answer coming back. */
  private static final String SIGNATURE = "[kombridge] ";

  private static final Pattern AUTOMATIC =
      Pattern.compile("(?i)\\s*(auto-?reply|automatic reply|automatiskt svar)");
  private static final int MOST_LINES = 20;
  private static final int MOST_ANSWERS = 8;

  /** lyskomd takes 1,024 bytes in a message. */
  private static final int ANSWER_LENGTH = 1000;

  private final Store store;
  private final Link link;
  private final CommandRunner runner;
  private final BlockingQueue<Async.Said> messages = new ArrayBlockingQueue<>(200);
  private final Bell bell = new Bell();

  private MessageCommands(Store store, Link link, CommandRunner runner) {
    this.store = store;
    this.link = link;
    this.runner = runner;
  }

  public static MessageCommands of(Store store, Link link) {
    Operations operations = Operations.of(store);
    ExportCommand export = new ExportCommand(store, operations.notices(), new ListOutlet(store));
    return new MessageCommands(store, link, new CommandRunner(store, operations, export));
  }

  public Bell bell() {
    return bell;
  }

  /** Takes a message for {@link #step}. In a flood, it is dropped. */
  public void hear(Async message) {
    ConfNo self = store.config().lyskom().person();
    if (message instanceof Async.Said said
        && said.recipient().equals(self)
        && !said.sender().equals(self)
        && messages.offer(said)) {
      bell.ring();
    }
  }

  /** Answers one message. False if none was waiting. */
  public boolean step() throws IOException {
    Async.Said said = messages.poll();
    if (said == null) {
      return false;
    }
    String text = Plain.text(said.message().text());
    if (!text.contains(SIGNATURE) && !AUTOMATIC.matcher(text).lookingAt()) {
      Connection kom = link.get();
      List<String> lines = text.lines().filter(line -> !line.isBlank()).toList();
      for (String piece : pieces(String.join("\n", answers(kom, said.sender(), lines)))) {
        kom.callUnless(
            Calls.sendMessage(said.sender(), Bytes.latin1(piece)),
            KomError.OTHER,
            KomError.UNDEFINED_CONFERENCE);
      }
    }
    return true;
  }

  /**
   * The first answer names any line that is not carried out, since the last ones may be cut off.
   */
  private Collection<String> answers(Connection kom, ConfNo sender, List<String> lines)
      throws IOException {
    List<Optional<Command>> commands =
        lines.stream().limit(MOST_LINES).map(Command::parse).toList();
    List<String> answers = new ArrayList<>();
    try {
      if (!mayAnswer(sender, commands)) {
        return List.of();
      }
      for (Optional<Command> command : commands) {
        answers.add(
            command.isPresent()
                ? runner.answer(kom, sender, command.get())
                : store.config().say(Sentence.NOT_UNDERSTOOD));
      }
    } catch (KomException | StoreException e) {
      LOG.warn("a command from person {} failed: {}", sender, e.getMessage());
    }
    int done = answers.size();
    if (done < lines.size()) {
      String next = Plain.shorten(lines.get(done), 200);
      answers.add(0, store.config().say(Sentence.LINES_NOT_READ, next));
      answers.add(
          0,
          store
              .config()
              .say(
                  done < commands.size() ? Sentence.TROUBLE : Sentence.TOO_MANY_LINES, MOST_LINES));
    }
    return new LinkedHashSet<>(answers);
  }

  /** Limits the answers to one person, which also ends an exchange with an unmarked robot. */
  private boolean mayAnswer(ConfNo sender, List<Optional<Command>> commands) {
    Allowances allowances = store.allowances();
    if (commands.stream().noneMatch(Optional::isPresent)) {
      return allowances.take("puzzled " + sender, 1, 3, Duration.ofMinutes(10));
    }
    return commands.stream()
            .flatMap(Optional::stream)
            .allMatch(command -> command.verb() == Command.Verb.HELP)
        ? allowances.take("help " + sender, 1, 5, Duration.ofMinutes(1))
        : allowances.take("messages " + sender, 1, 60, Duration.ofMinutes(1));
  }

  private List<String> pieces(String answer) {
    List<String> pieces = new ArrayList<>();
    int room = ANSWER_LENGTH - SIGNATURE.length();
    String rest = answer;
    while (!rest.isEmpty() && pieces.size() < MOST_ANSWERS) {
      int end =
          rest.length() <= room
              ? rest.length()
              : rest.lastIndexOf('\n', room) > 0 ? rest.lastIndexOf('\n', room) : room;
      pieces.add(SIGNATURE + rest.substring(0, end));
      rest = rest.substring(end).stripLeading();
    }
    if (!rest.isEmpty()) {
      pieces.add(SIGNATURE + store.config().say(Sentence.AND_MORE));
    }
    return pieces;
  }
}
