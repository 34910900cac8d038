package kombridge.cli;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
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

  /** A JSON object from names and values by turns. An empty {@link Optional} is null. */
  static Map<String, @Nullable Object> row(Object... pairs) {
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      row.put((String) pairs[i], plain(pairs[i + 1]));
    }
    return row;
  }

  private static @Nullable Object plain(Object value) {
    if (value instanceof Optional<?> optional) {
      return optional.isEmpty() ? null : plain(optional.get());
    }
    if (value instanceof List<?> list) {
      return list.stream().map(Listing::plain).toList();
    }
    if (value instanceof TextNo text) {
      return text.value();
    }
    if (value instanceof ConfNo conference) {
      return conference.value();
    }
    if (value instanceof Instant time) {
      return time.truncatedTo(ChronoUnit.SECONDS).toString();
    }
    return value instanceof Enum<?> constant
        ? constant.name().toLowerCase(Locale.ROOT).replace('_', '-')
        : value;
  }

  static String asJson(Object value) {
    try {
      return JSON.std.with(JSON.Feature.WRITE_NULL_PROPERTIES).asString(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void printJson(Object value) {
    out.println(asJson(value));
  }

  /** Prints all of each row as JSON, or else these columns of it, aligned. */
  void printTable(List<Map<String, @Nullable Object>> rows, String ifNone, String... columns) {
    Rows table = new Rows(out, json, columns);
    rows.forEach(table);
    table.end(ifNone);
  }

  /** Prints the fields that have a value, one a line. */
  void printFields(Map<String, @Nullable Object> row) {
    row.forEach(
        (name, value) -> {
          if (!cell(value).equals("-")) {
            out.printf("%-12s %s%n", name + ":", cell(value));
          }
        });
  }

  static String cell(@Nullable Object value) {
    String text =
        value instanceof List<?> list
            ? list.stream().map(String::valueOf).collect(joining(","))
            : Objects.toString(value, "");
    return text.isEmpty() ? "-" : Log.escape(text);
  }

  static Map<String, @Nullable Object> describe(Entry entry, Store store) {
    return row(
        "id",
        entry.label(),
        "direction",
        "in",
        "state",
        entry.state().isHeld() ? Entry.State.HELD : entry.state(),
        "time",
        entry.received(),
        "from",
        entry.envelope().sender(),
        "to",
        entry.envelope().asked().isPresent()
            ? List.of(entry.envelope().asked().get().name())
            : entry.targets(),
        "subject",
        entry.summary().subject(),
        "message-id",
        entry.summary().messageId(),
        "size",
        entry.size(),
        "text",
        entry.mainText(),
        "parts",
        store.steps().of(entry.id()).stream()
            .skip(1)
            .flatMap(step -> step.text().stream())
            .toList(),
        "reason",
        entry.reason().isEmpty() && entry.state().isPending()
            ? "waits for "
                + Optional.of(store.server().trouble())
                    .filter(words -> !words.isEmpty())
                    .or(() -> store.troubles().get(Troubles.Kind.IMPORT))
                    .map(words -> "lyskomd: " + words)
                    .orElse("its turn, or for the daemon")
            : entry.reason());
  }

  static Map<String, @Nullable Object> describe(Delivery delivery) {
    Outgoing mail = delivery.mail();
    return row(
        "id",
        delivery.label(),
        "direction",
        "out",
        "state",
        delivery.state(),
        "time",
        delivery.queued(),
        "from",
        mail.conference().toString(),
        "to",
        List.of(delivery.recipient()),
        "subject",
        mail.subject(),
        "message-id",
        mail.messageId(),
        "text",
        mail.text(),
        "tries",
        delivery.tries(),
        "reason",
        !delivery.reason().isEmpty()
            ? delivery.reason()
            : delivery.state() == Delivery.State.GATHERED
                ? "waits for the next digest"
                : "waits for its turn, or for the daemon");
  }

  static Map<String, @Nullable Object> describe(Chores.SetAside aside) {
    Chores.Chore chore = aside.chore();
    String what =
        switch (chore.kind()) {
          case EXPORT -> "the export of text " + chore.about();
          case PASS_ON -> "passing on " + Entry.label(chore.about());
          case FAILED, GAVE_UP, MAIL_REFUSED -> "telling of the failure of D" + chore.about();
          case REQUEST, MODERATE, LIST_NEWS -> "the letter about " + Entry.label(chore.about());
        };
    return row(
        "id",
        aside.label(),
        "direction",
        "out",
        "state",
        "set-aside",
        "time",
        aside.since(),
        "to",
        List.of(chore.conference()),
        "subject",
        what,
        "text",
        Optional.of(chore.about()).filter(text -> chore.kind() == Chores.Kind.EXPORT),
        "reason",
        aside.reason());
  }
}
