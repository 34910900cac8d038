package kombridge.cli;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import kombridge.config.Addresses;
import kombridge.config.ConfigException;
import kombridge.daemon.Daemon;
import kombridge.mirror.ListAddress;
import kombridge.mirror.ListCommand;
import kombridge.mirror.ListMembership;
import kombridge.store.Delivery;
import kombridge.store.Mirrors;
import kombridge.store.Store;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "mirror",
    description = "Joins, leaves or sends a command to the list that a conference mirrors.",
    subcommands = {
      MirrorCommands.Join.class,
      MirrorCommands.Leave.class,
      MirrorCommands.Send.class
    })
final class MirrorCommands {
  /** Has the daemon write to a conference's list, and waits for the outcome. */
  abstract static class ToList extends Kombridge.Action {
    @Parameters(index = "0", paramLabel = "CONFERENCE", description = ServedConference.DESCRIPTION)
    String conference = "";

    @Option(
        names = "--to",
        paramLabel = "ADDRESS",
        description = "The list's address for this request, if it is not the usual one.")
    @Nullable String to;

    @Option(
        names = "--wait",
        paramLabel = "SECONDS",
        description =
            "How long this command waits for the outcome (default: ${DEFAULT-VALUE}). After that,"
                + " the daemon carries on by itself.")
    int seconds = 60;

    ListMembership membership(Store store) throws Exit {
      return ListMembership.of(store, ServedConference.find(store, conference).number())
          .orElseThrow(
              () ->
                  new Exit(
                      Exit.CONFIG,
                      conference + " mirrors no list; set list in its [[conference]]"));
    }

    Optional<String> address(ListAddress list) throws Exit {
      if (to == null) {
        return Optional.empty();
      }
      String address =
          ListCommand.address(Addresses.bare(to))
              .orElseThrow(() -> new Exit(Exit.BAD_DATA, "--to: " + to + " is not a mail address"));
      if (address.equalsIgnoreCase(list.posting())) {
        throw new Exit(
            Exit.USAGE, "--to: " + to + " is for posts; give the address for the list's commands");
      }
      return Optional.of(address);
    }

    static Optional<Delivery> delivery(Store store, String messageId) {
      return store.outbox().find(Addresses.bare(messageId), Optional.empty()).stream().findFirst();
    }

    static Exit notLeft(Delivery waiting) {
      return new Exit(
          Exit.TRY_LATER,
          waiting.label() + " has not left yet, and the daemon keeps trying\n" + waiting.reason());
    }
  }

  /** Sends a request, and tells how it goes while the daemon carries it through. */
  abstract static class Apply extends ToList {
    /** Many lists send no welcome, so after the confirmation one is awaited only this long. */
    private static final Duration LAST_WORD = Duration.ofSeconds(15);

    private final boolean joining;

    Apply(boolean joining) {
      this.joining = joining;
    }

    @Override
    void run() throws Exit, ConfigException, InterruptedException {
      try (Store store = openStore()) {
        ListMembership membership = membership(store);
        membership.requests().apply(joining, address(membership.list()));
        String own = store.config().sender(membership.conference().address());
        if (!Daemon.isRunning(store)) {
          throw new Exit(
              Exit.TRY_LATER,
              "the request is stored, but the daemon is not running; start the daemon, and it sends"
                  + " and confirms the request");
        }
        conclude(await(membership, own), own, store);
      }
    }

    /** Prints each step as it is taken, and returns the last. */
    private Mirrors.Application await(ListMembership membership, String own)
        throws InterruptedException {
      long deadline = System.nanoTime() + Duration.ofSeconds(seconds).toNanos();
      Set<String> said = new HashSet<>();
      while (true) {
        Mirrors.Application now = membership.application().orElseThrow();
        say(
            said,
            "Asked "
                + now.addresses().get(0)
                + " to "
                + (joining ? "subscribe " : "unsubscribe ")
                + own
                + ".");
        if (now.stage() == Mirrors.Stage.CONFIRMED
            && say(said, "Answered the list's request to confirm.")) {
          deadline = Math.min(deadline, System.nanoTime() + LAST_WORD.toNanos());
        }
        if (now.stage() == Mirrors.Stage.DONE
            || now.stage() == Mirrors.Stage.FAILED
            || now.stage() == Mirrors.Stage.UNCLEAR
            || System.nanoTime() - deadline > 0) {
          return now;
        }
        Thread.sleep(50);
      }
    }

    private boolean say(Set<String> said, String line) {
      boolean fresh = said.add(line);
      if (fresh) {
        out.println(line);
        out.flush();
      }
      return fresh;
    }

    private void conclude(Mirrors.Application last, String own, Store store) throws Exit {
      String words = last.words().isEmpty() ? "" : "\n" + last.words();
      // The mail of a request that is under way may still lie in the outbox.
      Optional<Delivery> waiting =
          delivery(store, last.messageId())
              .filter(found -> found.state() == Delivery.State.WAITING);
      if (last.stage() == Mirrors.Stage.DONE) {
        out.println(own + (joining ? " is subscribed to " : " has left ") + last.list() + ".");
      } else if (last.stage() == Mirrors.Stage.FAILED) {
        throw new Exit(
            Exit.UNAVAILABLE,
            "the request was refused; if the list takes requests at another address, give --to"
                + words);
      } else if (last.stage() == Mirrors.Stage.UNCLEAR) {
        throw new Exit(
            Exit.TRY_LATER,
            "the list asks for a confirmation, and it is unclear whether that is for joining or for"
                + " leaving. Read the list's mail below. If it asks for what you want, run the"
                + " command that follows it"
                + words);
      } else if (waiting.isPresent()) {
        throw notLeft(waiting.get());
      } else if (last.stage() == Mirrors.Stage.CONFIRMED) {
        out.println(
            "The list has not said that it is done. Some lists never say so, and some ask their"
                + " moderator first.");
        last.words().lines().forEach(line -> out.println("> " + Log.escape(line)));
      } else {
        throw new Exit(
            Exit.TRY_LATER,
            "the list has sent no request to confirm, or none that the gateway can answer. If one"
                + " comes within a day, the daemon answers it. Any other answer from the list goes"
                + " to the conference's supervisor"
                + words);
      }
    }
  }

  @Command(
      name = "join",
      description =
          "Subscribes the conference's address to its list, and answers the list's request to"
              + " confirm.")
  static final class Join extends Apply {
    Join() {
      super(true);
    }
  }

  @Command(
      name = "leave",
      description =
          "Unsubscribes the conference's address from its list, and answers the list's request to"
              + " confirm.")
  static final class Leave extends Apply {
    Leave() {
      super(false);
    }
  }

  @Command(name = "send", description = "Sends the list a command from the conference's address.")
  static final class Send extends ToList {
    @Parameters(
        index = "1..*",
        arity = "1..*",
        paramLabel = "WORDS",
        description = "The command, as the list's own help gives it.")
    List<String> words = List.of();

    @Override
    void run() throws Exit, ConfigException, InterruptedException {
      String line = String.join(" ", words).strip();
      if (line.isEmpty() || line.chars().anyMatch(Character::isISOControl)) {
        throw new Exit(Exit.USAGE, "give one command, on one line");
      }
      try (Store store = openStore()) {
        ListMembership membership = membership(store);
        String address =
            address(membership.list())
                .or(() -> membership.requests().addressFor(line))
                .orElseThrow(
                    () ->
                        new Exit(
                            Exit.USAGE,
                            "this list has an address for each command; give one word, or the"
                                + " address with --to"));
        String id = membership.requests().send(ListCommand.of(address, line));
        if (!Daemon.isRunning(store)) {
          throw new Exit(
              Exit.TRY_LATER,
              "the command is stored, but the daemon is not running; start the daemon, and it sends"
                  + " the command");
        }
        Delivery sent = await(store, id);
        if (sent.state() == Delivery.State.WAITING) {
          throw notLeft(sent);
        }
        if (sent.state() != Delivery.State.SENT) {
          throw new Exit(
              Exit.UNAVAILABLE,
              "the mail to "
                  + address
                  + " was refused; if the list takes commands at another address, give --to\n"
                  + sent.reason());
        }
        out.println(
            "Sent \""
                + line
                + "\" to "
                + address
                + ". Any answer goes to the conference's supervisor.");
      }
    }

    private Delivery await(Store store, String id) throws InterruptedException {
      long deadline = System.nanoTime() + Duration.ofSeconds(seconds).toNanos();
      while (true) {
        Delivery now = delivery(store, id).orElseThrow();
        if (now.state() != Delivery.State.WAITING || System.nanoTime() - deadline > 0) {
          return now;
        }
        Thread.sleep(50);
      }
    }
  }
}
