package kombridge.lists;

import java.io.IOException;
import java.util.Optional;
import kombridge.config.Conference;
import kombridge.importer.MailCommands;
import kombridge.importer.Outcomes;
import kombridge.importer.Request;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Link;
import kombridge.mime.Authentication;
import kombridge.mime.Mail;
import kombridge.mime.Robots;
import kombridge.store.Changes;
import kombridge.store.Confirmations;
import kombridge.store.Entry;
import kombridge.store.Served;
import kombridge.store.Stamps;
import kombridge.store.Subscribers;

/** Acts on a person's mail to one of a list's addresses, other than those for bounces. */
final class ControlMail {
  private final Link link;
  private final Served served;
  private final Subscribers subscribers;
  private final Confirmations confirmations;
  private final Subscriptions subscriptions;
  private final Outcomes outcomes;

  ControlMail(
      Link link,
      Served served,
      Subscribers subscribers,
      Confirmations confirmations,
      Subscriptions subscriptions,
      Outcomes outcomes) {
    this.link = link;
    this.served = served;
    this.subscribers = subscribers;
    this.confirmations = confirmations;
    this.subscriptions = subscriptions;
    this.outcomes = outcomes;
  }

  /** The changes also finish the entry. */
  Changes prepare(Entry entry, Request request, Mail mail) throws IOException {
    // A mail program's unsubscribe button may mark its mail as automatic. No robot answers to this
    // address, since it is in no From or Reply-To.
    if (request instanceof Request.Leave leave) {
      return done(
          entry,
          "a subscriber's notice to leave",
          () -> subscribers.get(leave.subscriber()).ifPresent(subscriptions::leaveWithGoodbye));
    }
    if (Robots.isAutomatic(mail.headers(), entry.envelope().sender())
        || mail.headers().has(Stamps.LOOP_HEADER)) {
      return done(entry, "an automatic mail, which is not acted on", Changes.NONE);
    }
    if (request instanceof Request.Resume resume) {
      return done(
          entry,
          "a suspended subscriber's wish to come back",
          () -> subscribers.get(resume.subscriber()).ifPresent(subscriptions::resume));
    }
    if (request instanceof Request.Confirm confirm) {
      return confirm(entry, confirm.token());
    }
    Optional<Conference> conference = served.get(entry.targets().get(0));
    Optional<String> address = subscriptions.subscribable(entry.summary().author());
    if (conference.isEmpty() || address.isEmpty() || Authentication.failsDmarc(mail.headers())) {
      return done(
          entry,
          conference.isEmpty()
              ? "its conference is no longer served"
              : "its From has no address to answer, or fails DMARC",
          Changes.NONE);
    }
    String command =
        request instanceof Request.Worded
            ? MailCommands.in(mail).orElse("help")
            : request instanceof Request.Wish wish
                ? (wish.joining() ? "subscribe" : "unsubscribe")
                : request instanceof Request.Digest ? "digest" : "help";
    return obey(entry, conference.get(), address.get(), command);
  }

  private Changes obey(Entry entry, Conference conference, String address, String command)
      throws IOException {
    ConfNo number = conference.number();
    boolean subscribed = subscribers.current(number, address).isPresent();
    if (command.equals("unsubscribe")) {
      return subscribed
          ? ask(entry, new Confirmations.Wish(number, address, false, ConfNo.NONE))
          : done(entry, "a wish to leave from an address that is not subscribed", Changes.NONE);
    }
    boolean open = isOpen(number);
    boolean mayJoin = open && conference.subscribeByMail();
    if (!command.equals("help") && (mayJoin || subscribed)) {
      return ask(
          entry,
          new Confirmations.Wish(number, address, true, ConfNo.NONE, command.equals("digest")));
    }
    if (!open && !subscribed && !command.equals("help")) {
      return done(entry, "a wish to join a closed conference", Changes.NONE);
    }
    String name = open || subscribed ? served.name(number) : subscriptions.listAddress(number);
    return () ->
        outcomes.done(
            entry,
            subscriptions.mails().help(conference, name, address, mayJoin)
                ? "answered with help"
                : "a wish past the rate limit, which is not answered");
  }

  private Changes ask(Entry entry, Confirmations.Wish wish) {
    return () ->
        outcomes.done(
            entry,
            subscriptions.ask(wish)
                ? "a wish that the sender is asked to confirm"
                : "a wish past the rate limit or from a banned address, which is not answered");
  }

  private Changes confirm(Entry entry, String token) throws IOException {
    Optional<Confirmations.Wish> wish = confirmations.find(token);
    if (wish.isEmpty() || (wish.get().joining() && !mayStillJoin(wish.get()))) {
      return done(entry, "a confirmation that no longer holds", Changes.NONE);
    }
    return done(
        entry,
        "a confirmation",
        () -> {
          confirmations.remove(token);
          subscriptions.grant(wish.get());
        });
  }

  private boolean mayStillJoin(Confirmations.Wish wish) throws IOException {
    return !subscriptions.isBanned(wish.conference(), wish.address())
        && (subscribers.current(wish.conference(), wish.address()).isPresent()
            || isOpen(wish.conference()));
  }

  private Changes done(Entry entry, String what, Changes changes) {
    return changes.and(() -> outcomes.done(entry, what));
  }

  private boolean isOpen(ConfNo conference) throws IOException {
    return new Access(link.get()).conference(conference).filter(ConfStat::open).isPresent();
  }
}
