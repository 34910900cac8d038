package kombridge.lists;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Function;
import kombridge.blame.Failure;
import kombridge.blame.Fault;
import kombridge.config.Addresses;
import kombridge.config.Config;
import kombridge.importer.Intake;
import kombridge.importer.Request;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.Link;
import kombridge.kom.TextStat;
import kombridge.store.Allowances;
import kombridge.store.Changes;
import kombridge.store.Delivery;
import kombridge.store.Outbox;
import kombridge.store.Outgoing;
import kombridge.wording.Sentence;

/** Tells those who are to hear that a delivery has failed. Nobody hears of a failed notice. */
final class Undelivered {
  private final Config config;
  private final Link link;
  private final Outbox outbox;
  private final Allowances allowances;
  private final Notices notices;
  private final Function<ConfNo, Optional<ListNews>> news;

  /** The function is empty for a conference that mirrors no list. */
  Undelivered(
      Config config,
      Link link,
      Outbox outbox,
      Allowances allowances,
      Notices notices,
      Function<ConfNo, Optional<ListNews>> news) {
    this.config = config;
    this.link = link;
    this.outbox = outbox;
    this.allowances = allowances;
    this.notices = notices;
    this.news = news;
  }

  Changes tell(Delivery delivery, Failure failure) throws IOException {
    Outgoing mail = delivery.mail();
    if (delivery.subscriber() != 0) {
      return failure.fault() == Fault.MAIL ? tellPoster(delivery, failure.words()) : Changes.NONE;
    }
    if (mail.kind() == Outgoing.Kind.PERSONAL) {
      String words =
          config.say(
              Sentence.UNDELIVERED,
              mail.text().orElseThrow(),
              delivery.recipient(),
              failure.words());
      return () ->
          notices.letter(
              mail.conference(), "undelivered", 2 * config.lists().personalPerHour(), words);
    }
    Optional<ListNews> list =
        mail.kind() == Outgoing.Kind.NOTICE ? Optional.empty() : news.apply(mail.conference());
    return list.isEmpty() ? Changes.NONE : list.get().failed(delivery, failure.words());
  }

  /** The author hears once, however many subscribers refuse the post, and not who they are. */
  private Changes tellPoster(Delivery delivery, String reason) throws IOException {
    Outgoing mail = delivery.mail();
    String said = reason.replaceAll("[^\\s<>()\\[\\]\"':;,]+@[\\w.-]+", "...");
    Changes letter = Changes.NONE;
    if (mail.kind() == Outgoing.Kind.PASSED_ON) {
      String author = Intake.outline(outbox.raw(delivery)).headers().text(PassOn.AUTHOR);
      String words = config.say(Sentence.POST_REFUSED, mail.subject(), said);
      letter =
          () ->
              Addresses.mailbox(author)
                  .ifPresent(to -> notices.mail(mail.conference(), Request.POSTMASTER, to, words));
    } else if (mail.text().isPresent()) {
      ConfNo author =
          new Access(link.get()).text(mail.text().get()).map(TextStat::author).orElse(ConfNo.NONE);
      letter =
          () ->
              notices.letter(
                  author,
                  "refused",
                  30,
                  config.say(Sentence.TEXT_REFUSED, mail.text().get(), said));
    }
    Changes once = letter;
    return () -> {
      if (allowances.take(
          "refused " + mail.conference() + " " + mail.messageId(), 1, 1, config.keep().sent())) {
        once.run();
      }
    };
  }
}
