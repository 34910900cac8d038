package kombridge.commands;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.hosting.Asker;
import kombridge.hosting.Operations;
import kombridge.hosting.Result;
import kombridge.hosting.SupervisorLinks;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.store.Entry;
import kombridge.store.Store;
import kombridge.wording.Sentence;

/**
 * Finds the conference or the held mail that a command is about, and gives the answer. No answer
 * shows a secret conference.
 */
final class CommandRunner {
  private final Store store;
  private final Operations operations;
  private final ExportCommand export;
  private final boolean byLetter;

  CommandRunner(Store store, Operations operations, ExportCommand export, boolean byLetter) {
    this.byLetter = byLetter;
    this.store = store;
    this.operations = operations;
    this.export = export;
  }

  String answer(Connection kom, ConfNo person, Command command) throws IOException {
    if (command.verb() != Command.Verb.HELP) {
      // The name is stored so that the log can show who has asked.
      new Access(kom).conference(person).ifPresent(store.served()::noteName);
    }
    return switch (command.verb()) {
      case HELP -> store.config().say(Sentence.HELP);
      case EXPORT -> export.run(kom, person, command);
      case RELEASE, REJECT, DROP -> decide(new Access(kom), person, command);
      default -> aboutConference(kom, person, command);
    };
  }

  private String decide(Access access, ConfNo person, Command command) throws IOException {
    Optional<Entry> entry = Entry.parseLabel(command.target()).flatMap(store.inbox()::get);
    Optional<ConfStat> holder =
        access.conference(entry.map(found -> found.handling().heldIn()).orElse(ConfNo.NONE));
    if (holder.isEmpty()) {
      return store.config().say(Sentence.NONE_HELD);
    }
    Asker asker = Asker.person(person, holder.get(), access);
    Entry held = entry.orElseThrow();
    Map.Entry<Result, Sentence> outcome =
        switch (command.verb()) {
          case RELEASE -> Map.entry(operations.held().release(asker, held), Sentence.RELEASED);
          case REJECT ->
              Map.entry(
                  operations
                      .held()
                      .reject(asker, held, (command.word() + " " + command.rest()).strip()),
                  Sentence.REJECTED_UNTOLD);
          default -> Map.entry(operations.held().drop(asker, held), Sentence.DROPPED);
        };
    return store
        .config()
        .say(
            outcome.getKey() instanceof Result.Told
                ? Sentence.REJECTED
                : outcome.getKey() instanceof Result.Done ? outcome.getValue() : Sentence.NONE_HELD,
            held.label());
  }

  private String aboutConference(Connection kom, ConfNo person, Command command)
      throws IOException {
    Access access = new Access(kom);
    List<ConfStat> matches =
        visible(
            access,
            person,
            store.served().addressed(command.target()).map(Conference::number).stream().toList());
    if (matches.isEmpty()) {
      matches = visible(access, person, access.lookUpJoined(command.target()));
    }
    if (matches.size() != 1) {
      return store.config().say(matches.isEmpty() ? Sentence.NO_CONFERENCE : Sentence.AMBIGUOUS);
    }
    ConfStat conference = matches.get(0);
    Asker asker = Asker.person(person, conference, access);
    if (command.verb() == Command.Verb.MANAGE) {
      return link(access, asker, conference);
    }
    return operations.settings().isServable(asker)
        ? new ConferenceCommand(store, operations, asker, conference).answer(kom, command)
        : store.config().say(Sentence.NOT_SERVED, conference.name());
  }

  private String link(Access access, Asker asker, ConfStat conference) throws IOException {
    Config config = store.config();
    if (store.served().get(conference.number()).isEmpty()) {
      return config.say(Sentence.NOT_SERVED, conference.name());
    }
    if (config.web().isEmpty()) {
      return config.say(Sentence.LINK_NO_PAGES);
    }
    Optional<String> url = new SupervisorLinks(store).make(access, conference, asker.person());
    if (url.isEmpty()) {
      return config.say(Sentence.SUPERVISOR_ONLY, conference.name());
    }
    return byLetter && !SupervisorLinks.mayGoByLetter(access, conference, asker.person())
        ? config.say(Sentence.LINK_NOT_BY_LETTER, conference.number())
        : config.say(Sentence.LINK_TO_PAGES, conference.name(), SupervisorLinks.DAYS, url.get());
  }

  /** The first two of the conferences that are no secret to the person. */
  private static List<ConfStat> visible(Access access, ConfNo person, List<ConfNo> numbers)
      throws IOException {
    List<ConfStat> matches = new ArrayList<>();
    for (ConfNo number : numbers) {
      Optional<ConfStat> match = matches.size() < 2 ? access.conference(number) : Optional.empty();
      if (match.isPresent() && (!match.get().secret() || access.mayRead(person, match.get()))) {
        matches.add(match.get());
      }
    }
    return matches;
  }
}
