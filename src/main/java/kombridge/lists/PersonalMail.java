package kombridge.lists;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.exporter.Composer;
import kombridge.exporter.Gatherer;
import kombridge.exporter.KomText;
import kombridge.exporter.Outlet;
import kombridge.kom.Access;
import kombridge.kom.AuxTag;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.mime.Mailbox;
import kombridge.mime.Plain;
import kombridge.store.Blob;
import kombridge.store.Changes;
import kombridge.store.Outbox;
import kombridge.store.Outgoing;
import kombridge.store.Served;
import kombridge.store.Store;

/** Sends the texts in the gateway's letterbox as personal mail, from the author's own address. */
public final class PersonalMail implements Outlet {
  private static final int LETTERS_AN_HOUR = 5;

  private final Store store;

  public PersonalMail(Store store) {
    this.store = store;
  }

  @Override
  public Runnable take(Connection kom, ConfNo letterbox, TextNo number, TextStat whole)
      throws IOException {
    // Anyone may add recipients, links and mx-to to another's text.
    TextStat stat = whole.byAuthor();
    ConfNo author = stat.author();
    Gatherer gatherer = new Gatherer(store, kom);
    Optional<Gatherer.Gathered> text =
        author.equals(ConfNo.NONE) || !stat.recipients().contains(letterbox)
            ? Optional.empty()
            : gatherer.gather(number, stat, Conference.unnamed(letterbox));
    if (text.isEmpty()) {
      return () -> {};
    }
    Access access = new Access(kom);
    boolean personal = isPersonal(access, whole);
    Optional<TextStat> answered =
        personal ? answeredMail(access, gatherer, stat) : Optional.empty();
    List<Mailbox> to = new ArrayList<>(mailboxes(stat, AuxTag.MX_TO));
    answered.ifPresent(
        mail ->
            mail.firstAux(AuxTag.MX_FROM)
                .ifPresent(
                    address ->
                        to.add(new Mailbox(mail.firstAux(AuxTag.MX_AUTHOR).orElse(""), address))));
    List<Mailbox> cc = mailboxes(stat, AuxTag.MX_CC);
    Config config = store.config();
    if (to.isEmpty() && cc.isEmpty()) {
      return personal ? tell(author, Phrase.UNADDRESSED.in(config, number)) : () -> {};
    }
    Subscriptions addresses = new Subscriptions(store);
    Optional<Mailbox> bad =
        Stream.concat(to.stream(), cc.stream())
            .filter(mailbox -> addresses.usable(mailbox.address()).isEmpty())
            .findFirst();
    if (bad.isPresent()) {
      return tell(
          author,
          Phrase.UNDELIVERED.in(
              config, number, names(to, cc), Phrase.BAD_ADDRESS.in(config, bad.get())));
    }
    UnaryOperator<Mailbox> tidy =
        mailbox -> new Mailbox(mailbox.name(), addresses.usable(mailbox.address()).orElseThrow());
    List<String> references =
        answered.flatMap(mail -> mail.firstAux(AuxTag.MX_MESSAGE_ID)).stream().toList();
    return send(
        new Gatherer.Gathered(
            text.get().text(), text.get().messageId(), references, Optional.empty()),
        to.stream().map(tidy).toList(),
        cc.stream().map(tidy).toList());
  }

  private Changes send(Gatherer.Gathered gathered, List<Mailbox> to, List<Mailbox> cc)
      throws IOException {
    Config config = store.config();
    KomText text = gathered.text();
    ConfNo author = text.stat().author();
    Composer.Composed composed =
        Composer.compose(gathered, Conference.unnamed(author, "p" + author), "", config);
    composed.letter().mailboxes("To", to).mailboxes("Cc", cc);
    Blob raw = store.spool().write(composed::writeTo);
    List<Outbox.Addressee> addressees =
        Stream.concat(to.stream(), cc.stream())
            .map(Mailbox::address)
            .distinct()
            .map(Outbox.Addressee::of)
            .toList();
    return () -> {
      if (store
          .allowances()
          .take(
              "personal " + author,
              addressees.size(),
              config.lists().personalPerHour(),
              Duration.ofHours(1))) {
        store.served().set(author, Served.Setting.ANSWERABLE, Optional.of(""));
        store
            .outbox()
            .add(
                new Outgoing(
                    Outgoing.Kind.PERSONAL,
                    author,
                    Optional.of(text.number()),
                    gathered.messageId(),
                    Plain.shorten(text.subject(), 200)),
                raw,
                addressees);
      } else {
        tell(
                author,
                Phrase.UNDELIVERED.in(
                    config, text.number(), names(to, cc), Phrase.TOO_OFTEN.in(config)))
            .run();
      }
    };
  }

  private static boolean isPersonal(Access access, TextStat stat) throws IOException {
    for (ConfNo recipient : stat.recipients()) {
      if (access.conference(recipient).filter(ConfStat::letterbox).isEmpty()) {
        return false;
      }
    }
    return true;
  }

  /** The imported mail that a text comments, itself or by one of its attachments. */
  private Optional<TextStat> answeredMail(Access access, Gatherer gatherer, TextStat stat)
      throws IOException {
    for (TextNo parent : stat.parents()) {
      TextNo main = store.index().mainOf(parent).orElse(parent);
      Optional<TextStat> mail = access.text(main).filter(found -> gatherer.isImported(main, found));
      if (mail.isPresent()) {
        return mail;
      }
    }
    return Optional.empty();
  }

  private static List<Mailbox> mailboxes(TextStat stat, AuxTag tag) {
    return stat.aux(tag).stream().flatMap(item -> Mailbox.parse(item).stream()).toList();
  }

  private static String names(List<Mailbox> to, List<Mailbox> cc) {
    return Plain.shorten(
        Stream.concat(to.stream(), cc.stream()).map(Mailbox::toString).collect(joining(", ")), 500);
  }

  private Changes tell(ConfNo author, String words) {
    return () ->
        new Subscriptions(store).notices().letter(author, "unsent", LETTERS_AN_HOUR, words);
  }
}
