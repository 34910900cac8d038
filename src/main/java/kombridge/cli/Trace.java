package kombridge.cli;

import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import kombridge.config.Addresses;
import kombridge.config.Conference;
import kombridge.config.ConfigException;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.store.Chores;
import kombridge.store.Delivery;
import kombridge.store.Entry;
import kombridge.store.Index;
import kombridge.store.Mirrors;
import kombridge.store.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "trace", description = "Tells what happened to a mail, a text or an address.")
final class Trace extends Listing {
  @Parameters(
      paramLabel = "WHAT",
      description =
          "A Message-ID, a text number, an address, or an ID such as M12 from the log or the"
              + " queue.")
  String what = "";

  private boolean found;

  @Override
  void run() throws Exit, IOException, ConfigException {
    String term = Addresses.bare(what);
    // A domain may have been stored in its Unicode form or as xn--.
    List<String> spellings =
        Stream.of(term, Addresses.inAscii(term), Addresses.inUnicode(term)).distinct().toList();
    Rows rows = new Rows(out, true);
    Consumer<Fields> events =
        event -> {
          found = true;
          if (json) {
            rows.accept(event);
          } else {
            printFields(event);
            out.println();
          }
        };
    try (Store store = openStore()) {
      Optional<TextNo> number =
          TextNo.parse(term).or(() -> store.exportIds().verified("<" + term + ">"));
      List<TextNo> texts =
          Stream.concat(number.stream(), store.index().named("<" + term + ">").stream())
              .distinct()
              .toList();
      List<Chores.SetAside> asides = store.chores().allSetAside();
      Set<Long> unpassed =
          asides.stream()
              .map(Chores.SetAside::chore)
              .filter(chore -> chore.kind() == Chores.Kind.PASS_ON)
              .map(Chores.Chore::about)
              .collect(toSet());
      Set<Long> concerned = new HashSet<>();
      Stream.concat(
              Entry.parseLabel(term).flatMap(store.inbox()::get).stream(),
              store.inbox().streamFound(spellings, texts))
          .forEach(
              entry -> {
                events.accept(describe(entry, store));
                if (unpassed.contains(entry.id())) {
                  concerned.add(entry.id());
                }
              });
      Stream.concat(
              Delivery.parseLabel(term).flatMap(store.outbox()::get).stream(),
              store.outbox().streamFound(spellings, texts))
          .map(Listing::describe)
          .forEach(events);
      for (Chores.SetAside aside : asides) {
        long about = aside.chore().about();
        if (aside.label().equalsIgnoreCase(term)
            || switch (aside.chore().kind()) {
              case EXPORT -> texts.stream().anyMatch(text -> text.value() == about);
              case PASS_ON -> concerned.contains(about);
              default -> false;
            }) {
          events.accept(describe(aside));
        }
      }
      texts.forEach(text -> remembered(store, text).ifPresent(events));
      store.subscribers().withAddress(term).stream()
          .map(SubscriberCommands::describe)
          .forEach(events);
    }
    if (json) {
      rows.end("");
    }
    if (!found) {
      throw new Exit(
          Exit.NO_INPUT,
          "the store knows nothing of " + what + "; mail that was refused is only in the log");
    }
  }

  /** What the index and the cursors know, also when the mail itself has expired. */
  private static Optional<Fields> remembered(Store store, TextNo text) {
    Optional<Index.Known> mail = store.index().mainOf(text).flatMap(store.index()::get);
    List<ConfNo> seen = store.cursors().whereSeen(text);
    if (mail.isEmpty()) {
      return seen.isEmpty()
          ? Optional.empty()
          : Optional.of(
              new Fields()
                  .with("text", text)
                  .with("origin", "written in LysKOM")
                  .with("conferences", seen)
                  .with(
                      "leaves-at",
                      seen.stream()
                          .flatMap(conference -> store.chores().dueAt(text, conference).stream())
                          .findFirst())
                  .with("at-list", atList(store, text, seen)));
    }
    Index.Known known = mail.get();
    return Optional.of(
        new Fields()
            .with("text", text)
            .with(
                "origin",
                known.text().equals(text) ? "imported mail" : "a part of text " + known.text())
            .with("message-id", known.messageId())
            .with(
                "conferences",
                store.index().placements(known.text()).stream()
                    .filter(placement -> !placement.removed())
                    .map(Index.Placement::conference)
                    .toList())
            .with("comment-to", known.parent())
            .with("deleted", Optional.of(true).filter(yes -> store.index().isDeleted(text))));
  }

  /** What each mirrored list has done with a text. */
  private static List<String> atList(Store store, TextNo text, List<ConfNo> conferences) {
    List<String> fates = new ArrayList<>();
    for (ConfNo conference : conferences) {
      Optional<String> list = store.served().get(conference).flatMap(Conference::list);
      Optional<Mirrors.Fate> fate = store.mirrors().fate(conference, text);
      if (list.isPresent()
          && fate.isPresent()
          && store.chores().dueAt(text, conference).isEmpty()) {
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
