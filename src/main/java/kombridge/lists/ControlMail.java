package kombridge.lists;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import kombridge.audience.CommandWords;
import kombridge.hosting.Asker;
import kombridge.hosting.Destinations;
import kombridge.hosting.ListMails;
import kombridge.hosting.Manner;
import kombridge.hosting.Members;
import kombridge.hosting.Operations;
import kombridge.hosting.Result;
import kombridge.hosting.Result.Refused;
import kombridge.importer.Request;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Link;
import kombridge.mime.Authentication;
import kombridge.mime.Mail;
import kombridge.mime.Robots;
import kombridge.store.Changes;
import kombridge.store.Choices;
import kombridge.store.Confirmations;
import kombridge.store.Entry;
import kombridge.store.Stamps;
import kombridge.store.Store;

/** Reads a person's mail to one of a list's addresses as an operation, and notes how that ended. */
final class ControlMail {
  private final Store store;
  private final Link link;
  private final Members members;
  private final ListMails mails;

  ControlMail(Store store, Link link, Operations operations) {
    this.store = store;
    this.link = link;
    this.members = operations.members();
    this.mails = operations.mails();
  }

  /** The changes also finish the entry. */
  Changes prepare(Entry entry, Request request, Mail mail) throws IOException {
    Supplier<String> action = action(entry, request, mail);
    return () -> store.outcomes().done(entry, action.get());
  }

  /** The action runs in the transaction, and says what the mail was. */
  private Supplier<String> action(Entry entry, Request request, Mail mail) throws IOException {
    // A mail program's unsubscribe button may mark its mail as automatic. No robot answers to this
    // address, since it is in no From or Reply-To.
    if (request instanceof Request.Leave leave) {
      return asSubscriber(
          leave.subscriber(),
          asker -> members.leave(asker, asker.address(), true),
          "a subscriber's request to leave");
    }
    if (Robots.isAutomatic(mail.headers(), entry.envelope().sender())
        || mail.headers().has(Stamps.LOOP_HEADER)) {
      return () -> "ignored, since it is an automatic mail";
    }
    if (request instanceof Request.Resume resume) {
      return asSubscriber(
          resume.subscriber(),
          asker -> members.resume(asker, asker.address()),
          "a suspended subscriber's request to get mail again");
    }
    if (request instanceof Request.EveryPost every) {
      return asSubscriber(
          every.subscriber(),
          asker -> members.choose(asker, asker.address(), own -> own.with(Choices.Mode.MAIL)),
          "a subscriber's request to get every post");
    }
    if (request instanceof Request.Confirm confirm) {
      Optional<Confirmations.Wish> joining =
          store.confirmations().find(confirm.token()).filter(Confirmations.Wish::joining);
      boolean open = joining.isPresent() && isOpen(joining.get().conference());
      return () ->
          members.confirm(confirm.token(), open) instanceof Result.Done
              ? "a confirmation"
              : "a confirmation that has no effect: it has expired, has been used, or is no longer"
                  + " allowed";
    }
    ConfNo conference = entry.targets().get(0);
    if (store.served().get(conference).isEmpty()) {
      return () -> "ignored, since its conference is no longer served";
    }
    Optional<String> address =
        new Destinations(store.config()).answerable(entry.summary().author());
    if (address.isEmpty() || Authentication.failsDmarc(mail.headers())) {
      return () -> "ignored, since its From has no address that can be answered, or fails DMARC";
    }
    Request meant =
        request instanceof Request.Worded
            ? CommandWords.in(mail)
                .flatMap(word -> Request.parse(word, store.stamps()))
                .orElse(new Request.Help())
            : request;
    if (meant instanceof Request.Wish wish && !wish.joining()) {
      Asker asker = Asker.claimant(conference, false);
      return () -> words(members.leave(asker, address.get(), true), asker, address.get());
    }
    Asker asker = Asker.claimant(conference, isOpen(conference));
    Manner manner = meant instanceof Request.Digest ? Manner.DIGESTS : Manner.USUAL;
    return () ->
        meant instanceof Request.Help
            ? help(asker, address.get())
            : words(members.join(asker, address.get(), manner), asker, address.get());
  }

  private Supplier<String> asSubscriber(long id, Consumer<Asker> operation, String words) {
    return () -> {
      store.subscribers().get(id).map(Asker::holder).ifPresent(operation);
      return words;
    };
  }

  /** Someone who cannot join this way is told how the list works. */
  private String words(Result result, Asker asker, String address) {
    if (!(result instanceof Refused refusal)) {
      return "a request; the sender is asked to confirm it";
    }
    return switch (refusal) {
      case NOT_ALLOWED -> help(asker, address);
      case CLOSED -> "ignored: a request to join a closed conference";
      case NOT_FOUND -> "ignored: a request to leave, from an address that is not subscribed";
      case MIRRORED_LIST -> "ignored: a request to join, from the mirrored list's own address";
      default -> "ignored, since the address is banned or a rate limit is reached";
    };
  }

  private String help(Asker asker, String address) {
    return mails.help(asker, address)
        ? "answered with help"
        : "not answered with help, since a rate limit is reached";
  }

  private boolean isOpen(ConfNo conference) throws IOException {
    return new Access(link.get()).conference(conference).filter(ConfStat::open).isPresent();
  }
}
