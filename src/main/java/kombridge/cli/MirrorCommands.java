package kombridge.cli;

import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import kombridge.config.Addresses;
import kombridge.config.ConfigException;
import kombridge.daemon.Daemon;
import kombridge.mirror.ListAddress;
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
    description = "Subscribes a conference to the list that it mirrors, or ends that.",
    subcommands = {MirrorCommands.Join.class, MirrorCommands.Leave.class})
final class MirrorCommands {
  /** Sends a request, and tells how it goes while the daemon carries it through. */
  abstract static class Apply extends Kombridge.Action {
    /** Many lists send no welcome, so after the confirmation one is awaited only this long. */
    private static final Duration LAST_WORD = Duration.ofSeconds(15);

    @Parameters(paramLabel = "CONFERENCE", description = ServedConference.DESCRIPTION)
    String conference = "";

    @Option(
        names = "--to",
        paramLabel = "ADDRESS",
        description = "Where the list takes the request, if not at its usual address.")
    @Nullable String to;

    @Option(
        names = "--wait",
        paramLabel = "SECONDS",
        description =
            "How long to wait for the list (default: ${DEFAULT-VALUE}). The daemon goes on"
                + " afterwards.")
    int seconds = 60;

    private final boolean joining;

    Apply(boolean joining) {
      this.joining = joining;
    }

    @Override
    void run() throws Exit, ConfigException, InterruptedException {
      try (Store store = openStore()) {
        ListMembership membership =
            ListMembership.of(store, ServedConference.find(store, conference).number())
                .orElseThrow(
                    () ->
                        new Exit(
                            Exit.CONFIG,
                            conference + " mirrors no list; set list in its [[conference]]"));
        membership.apply(joining, address(membership.list()));
        String own = store.config().address(membership.conference().address());
        if (!Daemon.isRunning(store)) {
          throw new Exit(
              Exit.TRY_LATER,
              "the request is stored, but the daemon is not running; it sends and confirms it when"
                  + " it starts");
        }
        conclude(await(membership, own), own, store);
      }
    }

    private Optional<String> address(ListAddress list) throws Exit {
      if (to == null) {
        return Optional.empty();
      }
      String address =
          Addresses.mailbox(Addresses.bare(to))
              .orElseThrow(() -> new Exit(Exit.BAD_DATA, "--to: " + to + " is not a mail address"));
      if (address.equalsIgnoreCase(list.posting())) {
        throw new Exit(
            Exit.USAGE, "--to: " + to + " is for posts; give the address for the list's commands");
      }
      return Optional.of(address);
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
          store.outbox().find(Addresses.bare(last.messageId()), Optional.empty()).stream()
              .filter(delivery -> delivery.state() == Delivery.State.WAITING)
              .findFirst();
      if (last.stage() == Mirrors.Stage.DONE) {
        out.println(own + (joining ? " is subscribed to " : " has left ") + last.list() + ".");
      } else if (last.stage() == Mirrors.Stage.FAILED) {
        throw new Exit(
            Exit.UNAVAILABLE,
            "the request was refused; if the list takes it at another address, give --to" + words);
      } else if (waiting.isPresent()) {
        throw new Exit(
            Exit.TRY_LATER,
            waiting.get().label()
                + " has not left yet, and the daemon keeps trying\n"
                + waiting.get().reason());
      } else if (last.stage() == Mirrors.Stage.CONFIRMED) {
        out.println(
            "The list has not said that it is done. It may send no such word, or ask its moderator"
                + " first.");
        last.words().lines().forEach(line -> out.println("> " + Log.escape(line)));
      } else {
        throw new Exit(
            Exit.TRY_LATER,
            "the list has sent no request to confirm that the gateway can answer. For a day the"
                + " daemon still answers one, and all else goes to the conference's supervisor"
                + words);
      }
    }
  }

  @Command(
      name = "join",
      description =
          "Subscribes the conference's address to its list, and answers the confirmation.")
  static final class Join extends Apply {
    Join() {
      super(true);
    }
  }

  @Command(
      name = "leave",
      description =
          "Unsubscribes the conference's address from its list, and answers the confirmation.")
  static final class Leave extends Apply {
    Leave() {
      super(false);
    }
  }
}
