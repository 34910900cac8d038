package kombridge.commands;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import kombridge.config.Conference;
import kombridge.hosting.Asker;
import kombridge.hosting.Manner;
import kombridge.hosting.Operations;
import kombridge.hosting.Result;
import kombridge.hosting.Result.Refused;
import kombridge.hosting.Rules;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.mime.Plain;
import kombridge.store.Served;
import kombridge.store.Store;
import kombridge.store.Subscriber;
import kombridge.wording.Sentence;
import kombridge.wording.Wording;

/** One person's command about one conference: the operation that it means, and the answer. */
final class ConferenceCommand {
  private static final int MOST_HELD_LISTED = 1000;

  private final Store store;
  private final Operations operations;
  private final Asker asker;
  private final ConfStat conference;

  ConferenceCommand(Store store, Operations operations, Asker asker, ConfStat conference) {
    this.store = store;
    this.operations = operations;
    this.asker = asker;
    this.conference = conference;
  }

  String answer(Connection kom, Command command) throws IOException {
    String word = command.word().toLowerCase(Locale.ROOT);
    boolean ban = Wording.isWord(Sentence.WORD_BAN, word);
    if (ban || Wording.isWord(Sentence.WORD_UNBAN, word)) {
      return ban(word, command.rest(), ban);
    }
    boolean moderate = Wording.isWord(Sentence.WORD_MODERATE, word);
    if (moderate || Wording.isWord(Sentence.WORD_UNMODERATE, word)) {
      return moderate(word, command.rest(), moderate);
    }
    return switch (command.verb()) {
      case ADD -> add(kom, command.word());
      case SUBTRACT ->
          say(
              operations.members().leave(asker, command.word(), true) instanceof Result.Done
                  ? Sentence.REMOVED
                  : Sentence.NOT_YOURS,
              command.word(),
              conference.name());
      case SET -> set(word, command.rest());
      default ->
          word.isEmpty()
              ? subscribers()
              : Wording.isWord(Sentence.WORD_HELD, word) ? held() : show(word);
    };
  }

  /** A supervisor's first subscriber also starts the export of a conference that has none. */
  private String add(Connection kom, String typed) throws IOException {
    Result result = operations.members().tryJoin(asker, typed, Manner.USUAL);
    if (result instanceof Result.Done) {
      result = operations.settings().serve(asker, conference, kom);
    }
    return words(
        result instanceof Refused ? result : operations.members().join(asker, typed, Manner.USUAL),
        Sentence.ADDED,
        typed);
  }

  private String ban(String word, String typed, boolean on) {
    if (typed.isEmpty()) {
      return managersList(word, store.bans().of(conference.number()));
    }
    Result result =
        on ? operations.members().ban(asker, typed) : operations.members().unban(asker, typed);
    return words(
        result == Refused.NOT_FOUND ? new Result.Done(typed) : result,
        on ? Sentence.BANNED : Sentence.NOT_BANNED,
        typed);
  }

  private String moderate(String word, String typed, boolean on) {
    Sentence done = on ? Sentence.MODERATED : Sentence.NOT_MODERATED;
    String everyone = say(Sentence.EVERYONE);
    if (typed.isEmpty()) {
      return managersList(
          word,
          settings().hosting().moderated()
              ? List.of(everyone)
              : store.subscribers().of(conference.number()).stream()
                  .filter(subscriber -> subscriber.choices().moderated())
                  .map(Subscriber::address)
                  .toList());
    }
    if (Wording.isWord(Sentence.WORD_ALL, typed)) {
      Result result =
          operations
              .settings()
              .set(asker, Served.Setting.MODERATED, Optional.of(String.valueOf(on)));
      return words(result instanceof Result.Done ? new Result.Done(everyone) : result, done, typed);
    }
    return words(operations.members().moderate(asker, typed, on), done, typed);
  }

  /** With an empty value, the configuration's holds again. */
  private String set(String name, String typed) {
    Optional<Served.Setting> setting = SettingWords.named(name);
    Optional<String> value = setting.flatMap(found -> SettingWords.parse(found, typed));
    if (setting.isEmpty() || (value.isEmpty() && !typed.isEmpty())) {
      return say(Sentence.BAD_SETTING);
    }
    Result result = operations.settings().set(asker, setting.get(), value);
    return result instanceof Refused refused ? words(refused, typed) : show(name);
  }

  private String show(String name) {
    Optional<Served.Setting> setting = SettingWords.named(name);
    if (setting.isEmpty()) {
      return say(Sentence.BAD_SETTING);
    }
    return Rules.maySee(asker, setting.get())
        ? setting(
            name, SettingWords.show(setting.get(), settings(), store.config().lists().wording()))
        : words(Refused.NOT_ALLOWED, name);
  }

  private String subscribers() {
    String mirrored =
        settings()
            .list()
            .filter(list -> asker.role() != Asker.Role.OUTSIDER)
            .map(list -> say(Sentence.MIRRORS, conference.name(), list) + "\n")
            .orElse("");
    String lines =
        store.subscribers().of(conference.number()).stream()
            .filter(subscriber -> Rules.maySee(asker, subscriber))
            .map(
                subscriber ->
                    subscriber.state() == Subscriber.State.ACTIVE
                        ? subscriber.address()
                        : say(Sentence.SUSPENDED_MARK, subscriber.address()))
            .collect(joining("\n"));
    return mirrored
        + say(
            lines.isEmpty() ? Sentence.NO_SUBSCRIBERS : Sentence.SUBSCRIBERS,
            conference.name(),
            lines);
  }

  private String held() {
    if (!asker.manages()) {
      return words(Refused.NOT_ALLOWED, "");
    }
    String lines =
        operations.held().list(asker, MOST_HELD_LISTED).stream()
            .map(
                entry ->
                    entry.label()
                        + " "
                        + entry.summary().author()
                        + ": "
                        + Plain.shorten(entry.summary().subject(), 60))
            .collect(joining("\n"));
    return say(lines.isEmpty() ? Sentence.NONE_HELD : Sentence.HELD_MAIL, conference.name(), lines);
  }

  private String managersList(String name, List<String> addresses) {
    return asker.manages()
        ? setting(name, String.join("\n", addresses))
        : words(Refused.NOT_ALLOWED, name);
  }

  private String setting(String name, String value) {
    return say(
        Sentence.SETTING, conference.name(), name, value.isEmpty() ? say(Sentence.NOT_SET) : value);
  }

  private Conference settings() {
    return store.served().orUnnamed(conference.number());
  }

  private String words(Result result, Sentence ifDone, String typed) {
    if (result instanceof Result.Done done) {
      return say(ifDone, done.subject(), conference.name());
    }
    return result instanceof Result.Asked asked
        ? say(Sentence.ASKED, asked.address())
        : words((Refused) result, typed);
  }

  private String words(Refused refusal, String typed) {
    return switch (refusal) {
      case NOT_ALLOWED, CLOSED -> say(Sentence.SUPERVISOR_ONLY, conference.name());
      case BAD_ADDRESS -> say(Sentence.BAD_ADDRESS, typed);
      case MIRRORED_LIST -> say(Sentence.IS_MIRRORED, typed, conference.name());
      // Only the supervisor may learn who is banned.
      case BANNED, STAYS_OUT ->
          say(asker.manages() ? Sentence.BANNED : Sentence.TOO_OFTEN, typed, conference.name());
      case TOO_OFTEN -> say(Sentence.TOO_OFTEN);
      case NOT_FOUND -> say(Sentence.NO_SUBSCRIBER, typed, conference.name());
      case NOT_SERVED -> say(Sentence.NOT_SERVED, conference.name());
      case UNREADABLE -> say(Sentence.NOT_READABLE, conference.name());
    };
  }

  private String say(Sentence sentence, Object... arguments) {
    return store.config().say(sentence, arguments);
  }
}
