package kombridge.lists;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.store.Allowances;
import kombridge.store.Served;
import kombridge.store.Subscriber;
import kombridge.wording.Sentence;

/**
 * Decides which of a person's commands that person may give, and hands each to the class that
 * carries it out. No answer shows a secret conference.
 */
final class CommandRunner {
  private static final int MAILS_AN_HOUR = 10;

  private final Config config;
  private final Access access;
  private final Served served;
  private final Allowances allowances;
  private final SubscriptionCommands subscriptions;
  private final ListSettings settings;
  private final Moderation moderation;
  private final ExportCommand export;
  private final Restrictions restrictions;

  CommandRunner(
      Config config,
      Access access,
      Served served,
      Allowances allowances,
      SubscriptionCommands subscriptions,
      ListSettings settings,
      Moderation moderation,
      ExportCommand export,
      Restrictions restrictions) {
    this.restrictions = restrictions;
    this.config = config;
    this.access = access;
    this.served = served;
    this.allowances = allowances;
    this.subscriptions = subscriptions;
    this.settings = settings;
    this.moderation = moderation;
    this.export = export;
  }

  String answer(ConfNo asker, Order order) throws IOException {
    return switch (order.verb()) {
      case HELP -> config.say(Sentence.HELP);
      case EXPORT -> export.run(asker, order, () -> mayCauseMail(asker));
      case RELEASE, DROP ->
          moderation.decide(asker, order.target(), order.verb() == Order.Verb.RELEASE);
      default -> aboutConference(asker, order);
    };
  }

  private String aboutConference(ConfNo asker, Order order) throws IOException {
    ConferenceFinder finder = new ConferenceFinder(served, config);
    List<ConfStat> matches =
        visible(asker, finder.byAddress(order.target()).map(Conference::number).stream().toList());
    if (matches.isEmpty()) {
      matches = visible(asker, ConferenceFinder.byName(order.target(), access));
    }
    if (matches.size() != 1) {
      return config.say(matches.isEmpty() ? Sentence.NO_CONFERENCE : Sentence.AMBIGUOUS);
    }
    ConfStat conference = matches.get(0);
    boolean supervisor = access.supervises(asker, conference);
    boolean mayStartExport =
        supervisor
            && config.mail().acceptAny()
            && !conference.number().equals(config.lyskom().person());
    if (served.get(conference.number()).isEmpty() && !mayStartExport) {
      return config.say(Sentence.NOT_SERVED, conference.name());
    }
    if (Restrictions.isOne(order.word())) {
      return supervisor
          ? restrictions.run(conference, order.word(), order.rest())
          : config.say(Sentence.SUPERVISOR_ONLY, conference.name());
    }
    Predicate<Subscriber> askersOwn = subscriber -> supervisor || subscriber.person().equals(asker);
    return switch (order.verb()) {
      case ADD ->
          supervisor
              ? subscriptions.add(asker, conference, order.word(), access)
              : subscriptions.ask(asker, conference, order.word(), () -> mayCauseMail(asker));
      case SUBTRACT -> subscriptions.remove(conference, order.word(), askersOwn);
      case SET ->
          supervisor
              ? settings.set(conference, order.word(), order.rest())
              : config.say(Sentence.SUPERVISOR_ONLY, conference.name());
      default ->
          order.word().isEmpty()
              ? mirrored(asker, conference) + subscriptions.list(conference, askersOwn)
              : show(asker, conference, order.word(), supervisor);
    };
  }

  /** The first two of the conferences that are no secret to the asker. */
  private List<ConfStat> visible(ConfNo asker, List<ConfNo> numbers) throws IOException {
    List<ConfStat> matches = new ArrayList<>();
    for (ConfNo number : numbers) {
      Optional<ConfStat> match = matches.size() < 2 ? access.conference(number) : Optional.empty();
      if (match.isPresent() && (!match.get().secret() || access.mayRead(asker, match.get()))) {
        matches.add(match.get());
      }
    }
    return matches;
  }

  /** A line that names the conference's list, for those who may read the conference. */
  private String mirrored(ConfNo asker, ConfStat conference) throws IOException {
    Optional<String> list = served.get(conference.number()).flatMap(Conference::list);
    return list.isPresent() && access.mayRead(asker, conference)
        ? config.say(Sentence.MIRRORS, conference.name(), list.get()) + "\n"
        : "";
  }

  private String show(ConfNo asker, ConfStat conference, String setting, boolean supervisor)
      throws IOException {
    boolean held = setting.matches("(?iu)held|hållna");
    if (!supervisor
        && (held
            || setting.matches("(?iu)sender|avsändare")
            || !access.mayRead(asker, conference))) {
      return config.say(Sentence.SUPERVISOR_ONLY, conference.name());
    }
    return held ? moderation.list(conference) : settings.show(conference, setting);
  }

  private boolean mayCauseMail(ConfNo asker) {
    return allowances.take("orders " + asker, 1, MAILS_AN_HOUR, Duration.ofHours(1));
  }
}
