package kombridge.lists;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import kombridge.audience.Addressees;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.exporter.ListOutlet;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.store.Outbox;
import kombridge.store.Outgoing;
import kombridge.store.Served;
import kombridge.store.Transactions;
import kombridge.wording.Sentence;

/** The command {@code > TEXT ADDRESS}, which mails one text that the asker may read. */
final class ExportCommand {
  private final Config config;
  private final Connection kom;
  private final Served served;
  private final Subscriptions subscriptions;
  private final ListOutlet outlet;
  private final Transactions transactions;

  ExportCommand(
      Config config,
      Connection kom,
      Served served,
      Subscriptions subscriptions,
      ListOutlet outlet,
      Transactions transactions) {
    this.config = config;
    this.kom = kom;
    this.served = served;
    this.subscriptions = subscriptions;
    this.outlet = outlet;
    this.transactions = transactions;
  }

  /** Returns the answer. The rate limit is asked only when there is a mail to send. */
  String run(ConfNo asker, Order order, BooleanSupplier withinLimit) throws IOException {
    Optional<String> address = subscriptions.usable(order.word());
    if (address.isEmpty()) {
      return config.say(Sentence.BAD_ADDRESS, order.word());
    }
    Optional<TextNo> text = TextNo.parse(order.target());
    Optional<TextStat> stat = text.isEmpty() ? Optional.empty() : new Access(kom).text(text.get());
    Optional<Conference> conference =
        stat.isEmpty() ? Optional.empty() : readableIn(asker, stat.get());
    Optional<Runnable> mail =
        conference.isEmpty()
            ? Optional.empty()
            : outlet.prepare(
                kom,
                Addressees.sendingTo(address.get(), conference.get()),
                text.orElseThrow(),
                stat.orElseThrow(),
                Outgoing.Kind.NOTICE,
                List.of(Outbox.Addressee.of(address.get())));
    if (mail.isEmpty()) {
      return config.say(Sentence.NO_TEXT);
    }
    if (!withinLimit.getAsBoolean()) {
      return config.say(Sentence.TOO_OFTEN);
    }
    transactions.atomically(mail.get()::run);
    return config.say(Sentence.EXPORTED, order.target(), address.get());
  }

  /** A conference of the text's that the gateway serves and the asker may read. */
  private Optional<Conference> readableIn(ConfNo asker, TextStat text) throws IOException {
    Access access = new Access(kom);
    for (ConfNo recipient : text.recipients()) {
      Optional<Conference> settings =
          served
              .get(recipient)
              .or(
                  () ->
                      Optional.of(Conference.unnamed(recipient))
                          .filter(any -> config.mail().acceptAny()));
      Optional<ConfStat> conference =
          settings.isEmpty() ? Optional.empty() : access.conference(recipient);
      if (conference.isPresent() && access.mayRead(asker, conference.get())) {
        return settings;
      }
    }
    return Optional.empty();
  }
}
