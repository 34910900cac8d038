package kombridge.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import kombridge.config.Addresses;
import kombridge.config.Conference;
import kombridge.config.ConfigException;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.store.Chores;
import kombridge.store.Delivery;
import kombridge.store.Entry;
import kombridge.store.ExportIds;
import kombridge.store.Index;
import kombridge.store.Mirrors;
import kombridge.store.Store;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "trace", description = "Tells what happened to a mail, a text or an address.")
final class Trace extends Listing {
  @Parameters(
      paramLabel = "WHAT",
      description = "A Message-ID, a text number, an address, or an ID from the log.")
  String what = "";

  @Override
  void run() throws Exit, IOException, ConfigException {
    String term = Addresses.bare(what);
    // A domain may have been stored in its Unicode form or as xn--.
    List<String> spellings =
        Stream.of(term, Addresses.inAscii(term), Addresses.inUnicode(term)).distinct().toList();
    List<Map<String, @Nullable Object>> events = new ArrayList<>();
    try (Store store = openStore()) {
      Optional<TextNo> number =
          TextNo.parse(term)
              .or(
                  () ->
                      ExportIds.of(store.stamps(), store.config(), List.of())
                          .verified("<" + term + ">"));
      List<TextNo> texts =
          Stream.concat(number.stream(), store.index().named("<" + term + ">").stream())
              .distinct()
              .toList();
      Set<Entry> entries = new TreeSet<>(Comparator.comparing(Entry::id));
      Set<Delivery> deliveries = new TreeSet<>(Comparator.comparing(Delivery::id));
      Entry.parseLabel(term).flatMap(store.inbox()::get).ifPresent(entries::add);
      Delivery.parseLabel(term).flatMap(store.outbox()::get).ifPresent(deliveries::add);
      for (Optional<TextNo> text :
          texts.isEmpty() ? List.of(number) : texts.stream().map(Optional::of).toList()) {
        for (String spelling : spellings) {
          entries.addAll(store.inbox().find(spelling, text));
          deliveries.addAll(store.outbox().find(spelling, text));
        }
      }
      entries.forEach(entry -> events.add(describe(entry, store)));
      deliveries.forEach(delivery -> events.add(describe(delivery)));
      for (Chores.SetAside aside : store.chores().allSetAside()) {
        long about = aside.chore().about();
        if (aside.label().equalsIgnoreCase(term)
            || switch (aside.chore().kind()) {
              case EXPORT -> texts.stream().anyMatch(text -> text.value() == about);
              case PASS_ON -> entries.stream().anyMatch(entry -> entry.id() == about);
              default -> false;
            }) {
          events.add(describe(aside));
        }
      }
      texts.forEach(text -> remembered(store, text).ifPresent(events::add));
      store
          .subscribers()
          .withAddress(term)
          .forEach(subscriber -> events.add(SubscriberCommands.describe(subscriber)));
    }
    if (json) {
      printJson(events);
    } else {
      for (Map<String, @Nullable Object> event : events) {
        printFields(event);
        out.println();
      }
    }
    if (events.isEmpty()) {
      throw new Exit(
          Exit.NO_INPUT,
          "the store knows nothing of " + what + "; mail that was refused is only in the log");
    }
  }

  /** What the index and the cursors know, also when the mail itself has expired. */
  private static Optional<Map<String, @Nullable Object>> remembered(Store store, TextNo text) {
    Optional<Index.Known> mail = store.index().mainOf(text).flatMap(store.index()::get);
    List<ConfNo> seen = store.cursors().whereSeen(text);
    if (mail.isEmpty()) {
      return seen.isEmpty()
          ? Optional.empty()
          : Optional.of(
              row(
                  "text",
                  text,
                  "origin",
                  "written in LysKOM",
                  "conferences",
                  seen,
                  "at-list",
                  atList(store, text, seen)));
    }
    Index.Known known = mail.get();
    return Optional.of(
        row(
            "text",
            text,
            "origin",
            known.text().equals(text) ? "imported mail" : "a part of text " + known.text(),
            "message-id",
            known.messageId(),
            "conferences",
            store.index().placements(known.text()).stream()
                .filter(placement -> !placement.removed())
                .map(Index.Placement::conference)
                .toList(),
            "comment-to",
            known.parent(),
            "deleted",
            Optional.of(true).filter(yes -> store.index().isDeleted(text))));
  }

  /** What each mirrored list has done with a text. */
  private static List<String> atList(Store store, TextNo text, List<ConfNo> conferences) {
    List<String> fates = new ArrayList<>();
    for (ConfNo conference : conferences) {
      Optional<String> list = store.served().get(conference).flatMap(Conference::list);
      Optional<Mirrors.Fate> fate = store.mirrors().fate(conference, text);
      if (list.isPresent() && fate.isPresent()) {
        fates.add(words(fate.get()) + " " + list.get());
      }
    }
    return fates;
  }

  private static String words(Mirrors.Fate fate) {
    return switch (fate) {
      case WITHHELD -> "written while the gateway was shut out, and not sent to";
      case UNHEARD -> "no word from";
      case RECEIVED -> "received by";
      case HELD -> "held by";
      case REFUSED -> "refused by";
      case CAME_BACK -> "came back from";
    };
  }
}
