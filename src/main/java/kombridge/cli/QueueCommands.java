package kombridge.cli;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import kombridge.config.ConfigException;
import kombridge.hosting.Asker;
import kombridge.hosting.Operations;
import kombridge.hosting.Result;
import kombridge.store.Chores;
import kombridge.store.Delivery;
import kombridge.store.Entry;
import kombridge.store.Store;
import kombridge.wording.Sentence;
import kombridge.wording.Wording;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "queue",
    description = {
      "Lists, retries, releases or drops mail that is waiting, held or failed.",
      "Each item has an ID. M12 is an incoming mail. D12 is an outgoing mail to one recipient. C12"
          + " is a task that has failed and is set aside, such as a text to export, a post to pass"
          + " on or a notice to send."
    },
    subcommands = {
      QueueCommands.ListAll.class,
      QueueCommands.Show.class,
      QueueCommands.Retry.class,
      QueueCommands.Release.class,
      QueueCommands.Reject.class,
      QueueCommands.Drop.class
    })
final class QueueCommands {
  private static final String ID = "An ID from 'queue list' or the log, such as M12.";

  @Command(
      name = "list",
      description = "Lists everything that is waiting, held or failed, with the reasons.")
  static final class ListAll extends Listing {
    @Override
    void run() throws IOException, ConfigException {
      try (Store store = openStore()) {
        Rows table = new Rows(out, json, "id", "state", "time", "to", "subject", "reason");
        store.inbox().streamOpen().map(entry -> describe(entry, store)).forEach(table);
        store.chores().allSetAside().stream().map(Listing::describe).forEach(table);
        store.outbox().streamOpen().map(Listing::describe).forEach(table);
        table.end("The queue is empty.");
      }
    }
  }

  @Command(name = "show", description = "Shows one item of the queue.")
  static final class Show extends Listing {
    @Option(names = "--raw", description = "Prints the mail itself, byte for byte.")
    boolean raw;

    @Parameters(paramLabel = "ID", description = ID)
    String id = "";

    @Override
    void run() throws Exit, IOException, ConfigException {
      try (Store store = openStore()) {
        Optional<Entry> entry = Entry.parseLabel(id).flatMap(store.inbox()::get);
        Optional<Delivery> delivery = Delivery.parseLabel(id).flatMap(store.outbox()::get);
        Fields fields =
            entry
                .map(found -> describe(found, store))
                .or(() -> delivery.map(Listing::describe))
                .or(() -> store.chores().labelled(id).map(Listing::describe))
                .orElseThrow(() -> new Exit(Exit.NO_INPUT, "there is no " + id + " in the store"));
        if (raw && entry.isEmpty() && delivery.isEmpty()) {
          throw new Exit(
              Exit.NO_INPUT, id + " is a task, so there is no mail to print; leave out --raw");
        }
        if (raw) {
          try (InputStream in =
              entry
                  .map(store.inbox()::raw)
                  .orElseGet(() -> store.outbox().raw(delivery.orElseThrow()))
                  .open()) {
            in.transferTo(out);
          }
        } else if (json) {
          printJson(fields);
        } else {
          printFields(fields);
        }
      }
    }
  }

  /** A change to each of some entries. */
  abstract static class Change extends Kombridge.Action {
    private static final int BATCH = 1000;

    @Option(names = "--all", description = "Does this to every item in the queue that allows it.")
    boolean all;

    @Parameters(paramLabel = "ID", description = ID)
    List<String> ids = List.of();

    private final String done;

    Change(String done) {
      this.done = done;
    }

    static Asker operator(Entry entry) {
      return Asker.operator(entry.handling().heldIn());
    }

    /** Each of these returns false if the change cannot be made to that item. */
    abstract boolean apply(Store store, Entry entry);

    boolean apply(Store store, Delivery delivery) {
      return false;
    }

    boolean apply(Store store, Chores.Chore chore) {
      return false;
    }

    @Override
    void run() throws Exit, ConfigException {
      if (all != ids.isEmpty()) {
        throw new Exit(Exit.USAGE, "give either IDs or --all, but not both");
      }
      List<String> unchanged = new ArrayList<>();
      try (Store store = openStore()) {
        if (all) {
          changeAll(store, store.inbox().streamOpen(), entry -> apply(store, entry), Entry::label);
          changeAll(
              store,
              store.chores().allSetAside().stream(),
              aside -> apply(store, aside.chore()),
              Chores.SetAside::label);
          changeAll(
              store,
              store.outbox().streamOpen(),
              delivery -> apply(store, delivery),
              Delivery::label);
        }
        for (String id : ids) {
          Optional<Entry> entry = Entry.parseLabel(id).flatMap(store.inbox()::get);
          Optional<Delivery> delivery = Delivery.parseLabel(id).flatMap(store.outbox()::get);
          Optional<Chores.SetAside> aside = store.chores().labelled(id);
          if (entry.filter(found -> apply(store, found)).isPresent()
              || aside.filter(found -> apply(store, found.chore())).isPresent()
              || delivery.filter(found -> apply(store, found)).isPresent()) {
            out.println(id + " " + done);
          } else {
            unchanged.add(
                entry
                    .map(found -> found.state().name())
                    .or(() -> delivery.map(found -> found.state().name()))
                    .or(() -> aside.map(found -> "set aside"))
                    .map(
                        state ->
                            id + " cannot be " + done + ": it is " + state.toLowerCase(Locale.ROOT))
                    .orElse("there is no " + id + " in the store"));
          }
        }
      }
      if (!unchanged.isEmpty()) {
        throw new Exit(Exit.NO_INPUT, String.join("\n", unchanged));
      }
    }

    private <T> void changeAll(
        Store store, Stream<T> items, Predicate<T> change, Function<T, String> label) {
      for (Iterator<T> rest = items.iterator(); rest.hasNext(); ) {
        List<T> batch = new ArrayList<>();
        while (rest.hasNext() && batch.size() < BATCH) {
          batch.add(rest.next());
        }
        out.print(
            store.gently(
                () ->
                    batch.stream()
                        .filter(change)
                        .map(item -> label.apply(item) + " " + done + "\n")
                        .collect(joining())));
      }
    }
  }

  @Command(
      name = "retry",
      description = {
        "Tries again now.",
        "The conference's policy is applied to a held mail again, and may hold it again."
      })
  static final class Retry extends Change {
    Retry() {
      super("put in line");
    }

    @Override
    boolean apply(Store store, Entry entry) {
      return entry.state().isPending() || store.inbox().retry(entry, false);
    }

    @Override
    boolean apply(Store store, Delivery delivery) {
      return store.outbox().retry(delivery);
    }

    @Override
    boolean apply(Store store, Chores.Chore chore) {
      store.chores().retry(chore);
      return true;
    }
  }

  @Command(
      name = "release",
      description = "Imports a held mail, although the conference's policy has held it.")
  static final class Release extends Change {
    Release() {
      super("released");
    }

    @Override
    boolean apply(Store store, Entry entry) {
      return Operations.of(store).held().release(operator(entry), entry) instanceof Result.Done;
    }
  }

  @Command(
      name = "reject",
      description = {
        "Discards a held mail, and tells its sender why.",
        "The sender is not told if the address may be forged."
      })
  static final class Reject extends Kombridge.Action {
    @Parameters(index = "0", paramLabel = "ID", description = ID)
    String id = "";

    @Parameters(
        index = "1..*",
        paramLabel = "REASON",
        description = "The reason that the sender is given.")
    List<String> reason = List.of();

    @Override
    void run() throws Exit, IOException, ConfigException {
      try (Store store = openStore()) {
        Optional<Entry> entry = Entry.parseLabel(id).flatMap(store.inbox()::get);
        Result result =
            entry.isEmpty()
                ? Result.Refused.NOT_FOUND
                : Operations.of(store)
                    .held()
                    .reject(Change.operator(entry.get()), entry.get(), String.join(" ", reason));
        if (result instanceof Result.Refused) {
          throw new Exit(Exit.NO_INPUT, "there is no mail " + id + " that is held by policy");
        }
        out.println(
            Wording.ENGLISH.say(
                result instanceof Result.Told ? Sentence.REJECTED : Sentence.REJECTED_UNTOLD, id));
      }
    }
  }

  @Command(name = "drop", description = "Discards a mail or a task. Nobody is told.")
  static final class Drop extends Change {
    Drop() {
      super("dropped");
    }

    @Override
    boolean apply(Store store, Entry entry) {
      return Operations.of(store).held().drop(operator(entry), entry) instanceof Result.Done;
    }

    @Override
    boolean apply(Store store, Delivery delivery) {
      return store.outbox().drop(delivery, "dropped by the operator");
    }

    @Override
    boolean apply(Store store, Chores.Chore chore) {
      store.chores().remove(chore);
      return true;
    }
  }
}
