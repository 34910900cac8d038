package kombridge.lists;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.exporter.Follower;
import kombridge.exporter.ListOutlet;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.mime.Plain;
import kombridge.store.Confirmations;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.Outbox;
import kombridge.store.Outgoing;
import kombridge.store.Served;
import kombridge.store.Store;
import kombridge.store.Subscriber;
import org.slf4j.LoggerFactory;

/**
 * Carries out one person's commands, as far as that person may. No answer shows a secret
 * conference.
 */
final class CommandRunner {
  private static final int MAILS_AN_HOUR = 10;

  private final Store store;
  private final Config config;
  private final Connection kom;
  private final Access access;
  private final Follower follower;
  private final Subscriptions subscriptions;
  private final ConfNo asker;

  CommandRunner(Store store, Connection kom, Follower follower, ConfNo asker) {
    this.store = store;
    this.config = store.config();
    this.kom = kom;
    this.access = new Access(kom);
    this.follower = follower;
    this.subscriptions = new Subscriptions(store);
    this.asker = asker;
  }

  String answer(Order order) throws IOException {
    return switch (order.verb()) {
      case HELP -> Phrase.HELP.in(config);
      case EXPORT -> export(order);
      case RELEASE, DROP -> decide(order);
      default -> aboutConference(order);
    };
  }

  private String aboutConference(Order order) throws IOException {
    List<ConfStat> matches = new ArrayList<>();
    for (ConfNo number : access.lookUp(order.target().replace('.', ' ').replace('_', ' '))) {
      Optional<ConfStat> match = matches.size() < 2 ? access.conference(number) : Optional.empty();
      if (match.isPresent() && (!match.get().secret() || access.mayRead(asker, match.get()))) {
        matches.add(match.get());
      }
    }
    if (matches.size() != 1) {
      return (matches.isEmpty() ? Phrase.NO_CONFERENCE : Phrase.AMBIGUOUS).in(config);
    }
    ConfStat conference = matches.get(0);
    boolean supervisor = access.supervises(asker, conference);
    if (store.served().get(conference.number()).isEmpty()
        && !(supervisor
            && config.mail().acceptAny()
            && !conference.number().equals(config.lyskom().person()))) {
      return Phrase.NOT_SERVED.in(config, conference.name());
    }
    return switch (order.verb()) {
      case ADD -> add(conference, order.word(), supervisor);
      case SUBTRACT -> subtract(conference, order.word(), supervisor);
      case SET ->
          supervisor
              ? new ListSettings(store).set(conference, order.word(), order.rest())
              : Phrase.SUPERVISOR_ONLY.in(config, conference.name());
      default -> show(conference, order.word(), supervisor);
    };
  }

  private String add(ConfStat conference, String typed, boolean supervisor) throws IOException {
    Optional<String> address = subscriptions.usable(typed);
    if (!supervisor && !conference.open()) {
      return Phrase.SUPERVISOR_ONLY.in(config, conference.name());
    }
    if (address.isEmpty()) {
      return Phrase.BAD_ADDRESS.in(config, typed);
    }
    if (!supervisor) {
      return mayCauseMail()
              && subscriptions.ask(
                  new Confirmations.Wish(conference.number(), address.get(), true, asker))
          ? Phrase.ASKED.in(config, address.get())
          : Phrase.TOO_OFTEN.in(config);
    }
    if (!access.mayRead(config.lyskom().person(), conference)) {
      return Phrase.NOT_READABLE.in(config, conference.name());
    }
    if (store.served().get(conference.number()).isEmpty()) {
      store.cursors().remove(conference.number());
      store.served().set(conference.number(), Served.Setting.EXPORTED, Optional.of(""));
    }
    follower.placeCursors();
    subscriptions.join(conference.number(), address.get(), Subscriber.Source.MESSAGE, asker);
    return Phrase.ADDED.in(config, address.get(), conference.name());
  }

  private String subtract(ConfStat conference, String typed, boolean supervisor) {
    Optional<Subscriber> subscriber =
        store
            .subscribers()
            .current(conference.number(), subscriptions.usable(typed).orElse(typed))
            .filter(found -> supervisor || found.person().equals(asker));
    subscriber.ifPresent(subscriptions::leave);
    return (subscriber.isPresent() ? Phrase.REMOVED : Phrase.NOT_YOURS)
        .in(config, typed, conference.name());
  }

  private String show(ConfStat conference, String setting, boolean supervisor) throws IOException {
    if (setting.isEmpty()) {
      String lines =
          store.subscribers().of(conference.number()).stream()
              .filter(subscriber -> supervisor || subscriber.person().equals(asker))
              .map(
                  subscriber ->
                      subscriber.state() == Subscriber.State.ACTIVE
                          ? subscriber.address()
                          : Phrase.SUSPENDED_MARK.in(config, subscriber.address()))
              .collect(joining("\n"));
      return lines.isEmpty()
          ? Phrase.NO_SUBSCRIBERS.in(config, conference.name())
          : Phrase.SUBSCRIBERS.in(config, conference.name(), lines);
    }
    boolean held = setting.matches("(?iu)held|hållna");
    if (!supervisor
        && (held
            || setting.matches("(?iu)sender|avsändare")
            || !access.mayRead(asker, conference))) {
      return Phrase.SUPERVISOR_ONLY.in(config, conference.name());
    }
    if (!held) {
      return new ListSettings(store).show(conference, setting);
    }
    String lines =
        store.inbox().open().stream()
            .filter(entry -> isDecidable(entry) && entry.targets().contains(conference.number()))
            .map(
                entry ->
                    entry.label()
                        + " "
                        + entry.summary().author()
                        + ": "
                        + Plain.shorten(entry.summary().subject(), 60))
            .collect(joining("\n"));
    return lines.isEmpty()
        ? Phrase.NONE_HELD.in(config)
        : Phrase.HELD_MAIL.in(config, conference.name(), lines);
  }

  private static boolean isDecidable(Entry entry) {
    return entry.state() == Entry.State.HELD && entry.envelope().kind() != Envelope.Kind.REQUEST;
  }

  private String decide(Order order) throws IOException {
    Optional<Entry> held =
        Entry.parseLabel(order.target())
            .flatMap(store.inbox()::get)
            .filter(CommandRunner::isDecidable);
    if (held.isEmpty()) {
      return Phrase.NONE_HELD.in(config);
    }
    Entry entry = held.get();
    for (ConfNo target : entry.targets()) {
      Optional<ConfStat> conference = access.conference(target);
      if (conference.isEmpty() || !access.supervises(asker, conference.get())) {
        return Phrase.NONE_HELD.in(config);
      }
    }
    boolean release = order.verb() == Order.Verb.RELEASE;
    boolean changed =
        release
            ? store.inbox().retry(entry, true)
            : store.inbox().drop(entry.id(), "dropped by person " + asker);
    LoggerFactory.getLogger(CommandRunner.class)
        .info("{} {} by person {}", entry.label(), release ? "released" : "dropped", asker);
    return changed
        ? (release ? Phrase.RELEASED : Phrase.DROPPED).in(config, entry.label())
        : Phrase.NONE_HELD.in(config);
  }

  private String export(Order order) throws IOException {
    Optional<String> address = subscriptions.usable(order.word());
    if (address.isEmpty()) {
      return Phrase.BAD_ADDRESS.in(config, order.word());
    }
    Optional<TextNo> text = TextNo.parse(order.target());
    Optional<TextStat> stat = text.isEmpty() ? Optional.empty() : access.text(text.get());
    Optional<Conference> conference = stat.isEmpty() ? Optional.empty() : readableIn(stat.get());
    Optional<Runnable> mail =
        conference.isEmpty()
            ? Optional.empty()
            : new ListOutlet(store)
                .prepare(
                    kom,
                    conference.get(),
                    text.orElseThrow(),
                    stat.orElseThrow(),
                    Outgoing.Kind.NOTICE,
                    List.of(Outbox.Addressee.of(address.get())));
    if (mail.isEmpty()) {
      return Phrase.NO_TEXT.in(config);
    }
    if (!mayCauseMail()) {
      return Phrase.TOO_OFTEN.in(config);
    }
    store.atomically(mail.get());
    return Phrase.EXPORTED.in(config, order.target(), address.get());
  }

  /** A conference of the text's that the gateway serves and the asker may read. */
  private Optional<Conference> readableIn(TextStat text) throws IOException {
    for (ConfNo recipient : text.recipients()) {
      Optional<Conference> served =
          store
              .served()
              .get(recipient)
              .or(
                  () ->
                      config.mail().acceptAny()
                          ? Optional.of(Conference.unnamed(recipient))
                          : Optional.empty());
      Optional<ConfStat> conference =
          served.isEmpty() ? Optional.empty() : access.conference(recipient);
      if (conference.isPresent() && access.mayRead(asker, conference.get())) {
        return served;
      }
    }
    return Optional.empty();
  }

  private boolean mayCauseMail() {
    return store.allowances().take("orders " + asker, 1, MAILS_AN_HOUR, Duration.ofHours(1));
  }
}
