package kombridge.lists;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.regex.Pattern;
import kombridge.config.Config;
import kombridge.exporter.Follower;
import kombridge.exporter.ListOutlet;
import kombridge.kom.Access;
import kombridge.kom.Async;
import kombridge.kom.Bytes;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.KomException;
import kombridge.kom.Link;
import kombridge.mime.Plain;
import kombridge.store.Bell;
import kombridge.store.Served;
import kombridge.store.Store;
import kombridge.store.StoreException;
import kombridge.wording.Sentence;
import org.slf4j.LoggerFactory;

/**
 * Answers the commands that people send to the gateway's person as personal messages. It never gets
 * into an exchange with a robot.
 */
public final class Desk {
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
  private final Follower follower;
  private final BlockingQueue<Async.Said> messages = new ArrayBlockingQueue<>(200);
  private final Bell bell = new Bell();

  public Desk(Store store, Link link, Follower follower) {
    this.store = store;
    this.link = link;
    this.follower = follower;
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
    List<Optional<Order>> orders =
        text.lines().filter(line -> !line.isBlank()).limit(MOST_LINES).map(Order::parse).toList();
    if (text.contains(SIGNATURE) || AUTOMATIC.matcher(text).lookingAt()) {
      return true;
    }
    Connection kom = link.get();
    Set<String> answers = new LinkedHashSet<>();
    try {
      if (!mayAnswer(said.sender(), orders)) {
        return true;
      }
      for (Optional<Order> order : orders) {
        answers.add(
            order.isPresent()
                ? runner(kom).answer(said.sender(), order.get())
                : store.config().say(Sentence.NOT_UNDERSTOOD));
      }
    } catch (KomException | StoreException e) {
      LoggerFactory.getLogger(Desk.class)
          .warn("a command from person {} failed: {}", said.sender(), e.getMessage());
      answers.add(store.config().say(Sentence.TROUBLE));
    }
    for (String piece : pieces(String.join("\n", answers))) {
      kom.callUnless(
          Calls.sendMessage(said.sender(), Bytes.latin1(piece)),
          KomError.OTHER,
          KomError.UNDEFINED_CONFERENCE);
    }
    return true;
  }

  private CommandRunner runner(Connection kom) {
    Config config = store.config();
    Access access = new Access(kom);
    Served served = store.served();
    Subscriptions subscriptions = new Subscriptions(store);
    return new CommandRunner(
        config,
        access,
        served,
        store.allowances(),
        new SubscriptionCommands(config, served, store.subscribers(), subscriptions, follower),
        new ListSettings(config, served, subscriptions),
        new Moderation(config, store.inbox(), access, store.subscribers(), subscriptions),
        new ExportCommand(
            config, kom, served, subscriptions, new ListOutlet(store), store.transactions()),
        new Restrictions(config, served, store.subscribers(), store.bans(), subscriptions));
  }

  /** Limits the answers to one person, which also ends an exchange with an unmarked robot. */
  private boolean mayAnswer(ConfNo sender, List<Optional<Order>> orders) {
    boolean understood = orders.stream().anyMatch(Optional::isPresent);
    if (orders.stream()
        .flatMap(Optional::stream)
        .allMatch(order -> order.verb() == Order.Verb.HELP)) {
      return store
          .allowances()
          .take(
              (understood ? "help " : "puzzled ") + sender,
              1,
              understood ? 5 : 3,
              Duration.ofMinutes(understood ? 1 : 10));
    }
    return store.allowances().take("messages " + sender, 1, 60, Duration.ofMinutes(1));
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
