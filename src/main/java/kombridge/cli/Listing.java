package kombridge.cli;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import kombridge.store.Chores;
import kombridge.store.Delivery;
import kombridge.store.Entry;
import kombridge.store.Outgoing;
import kombridge.store.Store;
import kombridge.store.Troubles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command that prints for people, or with {@code --json} for programs. */
abstract class Listing extends Kombridge.Action {
  @Option(names = "--json", description = "Prints JSON.")
  boolean json;

  static String asJson(Object value) {
    try {
      return JSON.std.with(JSON.Feature.WRITE_NULL_PROPERTIES).asString(Fields.plain(value));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void printJson(Object value) {
    out.println(asJson(value));
  }

  /** Prints all of each row as JSON, or else these columns of it, aligned. */
  void printTable(List<Fields> rows, String ifNone, String... columns) {
    Rows table = new Rows(out, json, columns);
    rows.forEach(table);
    table.end(ifNone);
  }

  /** Prints the fields that have a value, one a line. */
  void printFields(Fields row) {
    row.values()
        .forEach(
            (name, value) -> {
              if (!cell(value).equals("-")) {
                out.printf("%-12s %s%n", name + ":", cell(name, value));
              }
            });
  }

  /** As {@link #cell(Object)}, with a name beside each conference's number. */
  static String cell(String field, @Nullable Object value) {
    return cell(
        switch (field) {
          case "to", "conference", "conferences" ->
              value instanceof List<?> list
                  ? list.stream().map(Names::of).toList()
                  : Names.of(Objects.requireNonNullElse(value, ""));
          case "reason" -> Names.in(Objects.toString(value, ""));
          default -> value;
        });
  }

  static String cell(@Nullable Object value) {
    String text =
        value instanceof List<?> list
            ? list.stream().map(String::valueOf).collect(joining(","))
            : Objects.toString(value, "");
    return text.isEmpty() ? "-" : Log.escape(text);
  }

  static Fields describe(Entry entry, Store store) {
    return new Fields()
        .with("id", entry.label())
        .with("direction", "in")
        .with("state", entry.state().isHeld() ? Entry.State.HELD : entry.state())
        .with("time", entry.received())
        .with("from", entry.envelope().sender())
        .with(
            "to",
            entry.envelope().asked().isPresent()
                ? List.of(entry.envelope().asked().get().name())
                : entry.targets())
        .with("subject", entry.summary().subject())
        .with("message-id", entry.summary().messageId())
        .with("size", entry.size())
        .with("text", entry.mainText())
        .with(
            "parts",
            store.steps().of(entry.id()).stream()
                .skip(1)
                .flatMap(step -> step.text().stream())
                .toList())
        .with(
            "reason",
            entry.reason().isEmpty() && entry.state().isPending()
                ? "waits for "
                    + Optional.of(store.server().trouble())
                        .filter(words -> !words.isEmpty())
                        .or(() -> store.troubles().get(Troubles.Kind.IMPORT))
                        .map(words -> "lyskomd: " + words)
                        .orElse("earlier mail, or for the daemon")
                : entry.reason());
  }

  static Fields describe(Delivery delivery) {
    Outgoing mail = delivery.mail();
    return new Fields()
        .with("id", delivery.label())
        .with("direction", "out")
        .with("state", delivery.state())
        .with("time", delivery.queued())
        .with("from", mail.conference().toString())
        .with("to", List.of(delivery.recipient()))
        .with("subject", mail.subject())
        .with("message-id", mail.messageId())
        .with("text", mail.text())
        .with("tries", delivery.tries())
        .with(
            "reason",
            !delivery.reason().isEmpty()
                ? delivery.reason()
                : delivery.state() == Delivery.State.GATHERED
                    ? "waits for the next digest"
                    : "waits for earlier mail, the relay or the daemon");
  }

  static Fields describe(Chores.SetAside aside) {
    Chores.Chore chore = aside.chore();

    return new Fields()
        .with("id", aside.label())
        .with("direction", "out")
        .with("state", "set-aside")
        .with("time", aside.since())
        .with("to", List.of(chore.conference()))
        .with("subject", aside.what())
        .with("text", Optional.of(chore.about()).filter(text -> chore.kind() == Chores.Kind.EXPORT))
        .with("reason", aside.reason());
  }
}
