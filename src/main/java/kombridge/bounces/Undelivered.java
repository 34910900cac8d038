package kombridge.bounces;

import java.io.IOException;
import java.util.Optional;
import kombridge.blame.Failure;
import kombridge.blame.Fault;
import kombridge.config.Addresses;
import kombridge.hosting.Notices;
import kombridge.importer.Intake;
import kombridge.importer.Request;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.Link;
import kombridge.mirror.ListMembership;
import kombridge.store.Changes;
import kombridge.store.Delivery;
import kombridge.store.Entry;
import kombridge.store.Outgoing;
import kombridge.store.Store;
import kombridge.wording.Sentence;

/** Tells those who are to hear that a delivery has failed. Nobody hears of a failed notice. */
public final class Undelivered {
  /** The header in which passed-on mail keeps the address that From had. */
  public static final String AUTHOR_HEADER = "X-Original-From";

  private final Store store;
  private final Link link;
  private final Notices notices;

  public Undelivered(Store store, Link link, Notices notices) {
    this.store = store;
    this.link = link;
    this.notices = notices;
  }

  /** For a mirrored list's notice or bounce, which the importer has kept out of the conference. */
  public Changes readListNews(Entry entry, ConfNo conference) throws IOException {
    Optional<ListNews> news = news(conference);
    return news.isEmpty() ? Changes.NONE : news.get().read(entry);
  }

  private Optional<ListNews> news(ConfNo conference) {
    return ListMembership.of(store, conference)
        .map(list -> new ListNews(store, link, notices, list));
  }

  Changes tell(Delivery delivery, Failure failure) throws IOException {
    Outgoing mail = delivery.mail();
    if (delivery.subscriber() != 0) {
      return failure.fault() == Fault.MAIL ? tellPoster(delivery, failure.words()) : Changes.NONE;
    }
    if (mail.kind() == Outgoing.Kind.PERSONAL) {
      String words =
          store
              .config()
              .say(
                  Sentence.UNDELIVERED,
                  mail.text().orElseThrow(),
                  delivery.recipient(),
                  failure.words());
      return () ->
          notices.letter(
              mail.conference(),
              "undelivered",
              2 * store.config().lists().personalPerHour(),
              words);
    }
    Optional<ListNews> list =
        mail.kind() == Outgoing.Kind.NOTICE ? Optional.empty() : news(mail.conference());
    return list.isEmpty() ? Changes.NONE : list.get().failed(delivery, failure.words());
  }

  /** The author hears once, however many subscribers refuse the post, and not who they are. */
  private Changes tellPoster(Delivery delivery, String reason) throws IOException {
    Outgoing mail = delivery.mail();
    String said = reason.replaceAll("[^\\s<>()\\[\\]\"':;,]+@[\\w.-]+", "...");
    Changes letter = Changes.NONE;
    if (mail.kind() == Outgoing.Kind.PASSED_ON) {
      String author = Intake.outline(store.outbox().raw(delivery)).headers().text(AUTHOR_HEADER);
      String words = store.config().say(Sentence.POST_REFUSED, mail.subject(), said);
      letter =
          () ->
              Addresses.mailbox(author)
                  .ifPresent(to -> notices.mail(mail.conference(), Request.POSTMASTER, to, words));
    } else if (mail.text().isPresent()) {
      ConfNo author = new Access(link.get()).authorOf(mail.text().get());
      letter =
          () ->
              notices.letter(
                  author,
                  "refused",
                  30,
                  store.config().say(Sentence.TEXT_REFUSED, mail.text().get(), said));
    }
    return notices.once("refused " + mail.conference() + " " + mail.messageId(), letter);
  }
}
