package kombridge.lists;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.Optional;
import kombridge.importer.Outcomes;
import kombridge.importer.Request;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Link;
import kombridge.mime.Mail;
import kombridge.mime.Robots;
import kombridge.store.Changes;
import kombridge.store.Confirmations;
import kombridge.store.Entry;
import kombridge.store.Stamps;
import kombridge.store.Subscribers;

/** Acts on a person's mail to one of the addresses for joining, leaving and confirming. */
final class ControlMail {

  private final Link link;
  private final Subscribers subscribers;
  private final Confirmations confirmations;
  private final Subscriptions subscriptions;
  private final Outcomes outcomes;

  ControlMail(
      Link link,
      Subscribers subscribers,
      Confirmations confirmations,
      Subscriptions subscriptions,
      Outcomes outcomes) {

    this.link = link;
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
      return () -> {
        subscribers.get(leave.subscriber()).ifPresent(subscriptions::leave);
        outcomes.done(entry, "a subscriber's notice to leave");
      };
    }
    if (Robots.isAutomatic(mail.headers(), entry.envelope().sender())
        || mail.headers().has(Stamps.LOOP_HEADER)) {
      return () -> outcomes.done(entry, "an automatic mail, which is not acted on");
    }
    return request instanceof Request.Confirm confirm
        ? confirm(entry, confirm.token())
        : wish(entry, ((Request.Wish) request).joining());
  }

  private Changes wish(Entry entry, boolean joining) throws IOException {
    ConfNo conference = entry.targets().get(0);
    Optional<String> address =
        joining
            ? subscriptions.subscribable(entry.summary().author())
            : subscriptions.usable(entry.summary().author());
    if (address.isEmpty()) {
      return () -> outcomes.done(entry, "its From has no address to answer");
    }
    if (joining ? !isOpen(conference) : subscribers.current(conference, address.get()).isEmpty()) {
      return () ->
          outcomes.done(
              entry,
              joining
                  ? "a wish to join a closed conference"
                  : "a wish to leave from an address that is not subscribed");
    }
    return () ->
        outcomes.done(
            entry,
            subscriptions.ask(
                    new Confirmations.Wish(conference, address.get(), joining, ConfNo.NONE))
                ? "a wish that the sender is asked to confirm"
                : "a wish past the rate limit, which is not answered");
  }

  private Changes confirm(Entry entry, String token) throws IOException {
    Optional<Confirmations.Wish> wish = confirmations.find(token);
    if (wish.isEmpty() || (wish.get().joining() && !isOpen(wish.get().conference()))) {
      return () -> outcomes.done(entry, "a confirmation that no longer holds");
    }
    return () -> {
      confirmations.remove(token);
      subscriptions.grant(wish.get());
      outcomes.done(entry, "a confirmation");
    };
  }

  private boolean isOpen(ConfNo conference) throws IOException {
    return new Access(link.get()).conference(conference).filter(ConfStat::open).isPresent();
  }
}
