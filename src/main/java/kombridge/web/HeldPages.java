package kombridge.web;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import kombridge.hosting.Asker;
import kombridge.hosting.HeldMail;
import kombridge.hosting.ListMails;
import kombridge.hosting.Operations;
import kombridge.hosting.Result;
import kombridge.mime.Content;
import kombridge.mime.Headers;
import kombridge.mime.Mail;
import kombridge.mime.MailLimits;
import kombridge.mime.Part;
import kombridge.mime.Plain;
import kombridge.mime.Secrets;
import kombridge.store.Bans;
import kombridge.store.Entry;
import kombridge.store.Store;
import kombridge.store.StoreException;
import kombridge.wording.Sentence;
import org.slf4j.LoggerFactory;

/** The mail that a conference holds for its supervisor, and the decisions on it. */
final class HeldPages {
  private static final int MOST_LISTED = 200;
  private static final int LONGEST_REASON = 1000;

  private final Store store;
  private final Operations operations;
  private final SupervisorPages.Visit visit;
  private final Page page;

  HeldPages(Store store, Operations operations, SupervisorPages.Visit visit) {
    this.store = store;
    this.operations = operations;
    this.visit = visit;
    this.page = visit.page();
  }

  void list(int status) throws IOException {
    withHeldBesides(0);
    visit.send(status, "manage-held", page.say(Sentence.MANAGE_HELD_IN, visit.conference()));
  }

  private void withHeldBesides(long id) {
    List<Entry> held = operations.held().list(visit.asker(), MOST_LISTED + 1);
    List<Map<String, String>> rows =
        held.stream()
            .limit(MOST_LISTED)
            .filter(entry -> entry.id() != id)
            .map(
                entry ->
                    Map.of(
                        "link", visit.link(entry.label()),
                        "subject", subject(entry.summary().subject()),
                        "author", author(entry),
                        "label", entry.label(),
                        "time", ListMails.TIME.format(entry.received())))
            .toList();
    page.with("mails", rows)
        .with("any", !rows.isEmpty())
        .with(
            "more",
            held.size() > MOST_LISTED ? page.say(Sentence.MANAGE_MORE_HELD, MOST_LISTED) : "");
  }

  /** Another conference's mail gets the same answer as mail that has been decided on. */
  void one(String label) throws IOException {
    Optional<Entry> entry = operations.held().find(visit.asker(), label);
    if (entry.isEmpty()) {
      gone(label);
    } else if (page.isPost()) {
      decide(entry.get());
    } else {
      show(200, entry.get());
    }
  }

  private void gone(String label) throws IOException {
    page.error(page.say(Sentence.MANAGE_GONE, label));
    list(page.isPost() ? 409 : 404);
  }

  private void decide(Entry entry) throws IOException {
    Asker asker = visit.asker();
    HeldMail held = operations.held();
    switch (page.field("action")) {
      case "release" -> finish(entry, held.release(asker, entry), Sentence.RELEASED);
      case "drop" -> finish(entry, held.drop(asker, entry), Sentence.DROPPED);
      case "reject" -> {
        String reason = Plain.shorten(Plain.line(page.field("reason")), LONGEST_REASON);
        finish(entry, held.reject(asker, entry, reason), Sentence.REJECTED_UNTOLD);
      }
      case "ban" -> finish(entry, store.transaction(() -> ban(entry)), Sentence.MANAGE_BANNED);
      default -> refuse(entry, page.say(Sentence.MANAGE_NO_ACTION));
    }
  }

  private Result ban(Entry entry) {
    if (!hasAddress(entry)) {
      return Result.Refused.BAD_ADDRESS;
    }
    Result dropped = operations.held().drop(visit.asker(), entry);
    return dropped instanceof Result.Done
        ? operations.members().ban(visit.asker(), entry.summary().author())
        : dropped;
  }

  /** A From of {@code @DOMAIN} must not get a whole domain banned. */
  private static boolean hasAddress(Entry entry) {
    return Bans.parse(entry.summary().author()).filter(ban -> !ban.startsWith("@")).isPresent();
  }

  private void finish(Entry entry, Result result, Sentence done) throws IOException {
    if (result == Result.Refused.BAD_ADDRESS) {
      refuse(entry, page.say(Sentence.MANAGE_NO_SENDER));
    } else if (result instanceof Result.Refused) {
      gone(entry.label());
    } else {
      visit.redirect(
          "held",
          page.say(
              result instanceof Result.Told ? Sentence.REJECTED : done,
              entry.label(),
              author(entry),
              visit.asker().conference()));
    }
  }

  private void refuse(Entry entry, String words) throws IOException {
    page.error(words);
    show(400, entry);
  }

  private void show(int status, Entry entry) throws IOException {
    Optional<Mail> mail = read(entry);
    ShownMail shown = mail.map(ShownMail::of).orElse(ShownMail.NOTHING);
    Headers headers = mail.map(Mail::headers).orElse(Headers.parse(""));
    withHeldBesides(entry.id());
    page.about(author(entry))
        .with(
            "why",
            HeldMail.why(entry)
                .map(ground -> page.say(ground, author(entry), entry.label()))
                .orElse(
                    page.say(Sentence.MANAGE_WHY, entry.label(), ShownMail.line(entry.reason()))))
        .with("from", mail.isEmpty() ? author(entry) : ShownMail.line(headers.text("From")))
        .with("to", ShownMail.line(headers.text("To")))
        .with("cc", ShownMail.line(headers.text("Cc")))
        .with("received", ListMails.TIME.format(entry.received()))
        .with("readable", mail.isPresent())
        .with("html-only", mail.filter(Mail::htmlOnly).isPresent())
        .with("text", shown.text())
        .with("cut", shown.cut())
        .with("any-files", !shown.files().isEmpty())
        .with("files", shown.files().stream().map(this::describe).toList())
        .with(
            "told", mail.isPresent() && operations.held().senderToTell(entry, headers).isPresent())
        .with("bannable", hasAddress(entry));
    visit.send(
        status, "manage-mail", subject(mail.map(Mail::subject).orElse(entry.summary().subject())));
  }

  /** The mail has passed the limits once, and they may have been lowered since. */
  private Optional<Mail> read(Entry entry) {
    try {
      Mail mail =
          Mail.read(
              store.inbox().raw(entry).as(Content::of, Content::of),
              MailLimits.LOOSE,
              /* keepHtml= */ false);
      return Optional.of(new Secrets(store.config().ownNames()).hideIn(mail, mail.headers()));
    } catch (IOException | StoreException e) {
      LoggerFactory.getLogger(HeldPages.class)
          .warn("{} cannot be shown: {}", entry.label(), e.getMessage());
      return Optional.empty();
    }
  }

  private String describe(Part.File file) {
    return page.say(
        Sentence.FILE_DESCRIPTION,
        file.name().isEmpty() ? page.say(Sentence.NAMELESS_FILE) : ShownMail.line(file.name()),
        file.type(),
        file.content().size());
  }

  private String subject(String written) {
    return written.isBlank() ? page.say(Sentence.MANAGE_NO_SUBJECT) : ShownMail.line(written);
  }

  private static String author(Entry entry) {
    return ShownMail.line(entry.summary().author());
  }
}
