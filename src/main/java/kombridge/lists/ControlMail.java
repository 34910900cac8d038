package kombridge.lists;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import kombridge.importer.Intake;
import kombridge.importer.Request;
import kombridge.importer.Verdicts;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Link;
import kombridge.mime.Body;
import kombridge.mime.Entity;
import kombridge.mime.Mail;
import kombridge.mime.Robots;
import kombridge.store.Blob;
import kombridge.store.Confirmations;
import kombridge.store.Delivery;
import kombridge.store.Entry;
import kombridge.store.Outbox;
import kombridge.store.Outgoing;
import kombridge.store.Stamps;
import kombridge.store.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Acts on mail to the gateway itself: bounces, wishes to join or leave, and the postmaster's. */
final class ControlMail {
  private static final Logger LOG = LoggerFactory.getLogger(ControlMail.class);
  private static final int TO_POSTMASTER_AN_HOUR = 100;

  private final Store store;
  private final Link link;
  private final Subscriptions subscriptions;

  ControlMail(Store store, Link link) {
    this.store = store;
    this.link = link;
    this.subscriptions = new Subscriptions(store);
  }

  /** Returns the changes to the store, which also finish the entry. */
  Runnable prepare(Entry entry) throws IOException {
    Mail mail = Intake.read(store.inbox().raw(entry), store.config());
    Request request = Request.parse(entry.envelope().request(), store.stamps()).orElse(null);
    if (request instanceof Request.SubscriberBounce || request instanceof Request.DeliveryBounce) {
      return bounce(entry, request, mail);
    }
    if (request instanceof Request.Postmaster) {
      return postmaster(entry, mail);
    }
    if (request == null
        || Robots.isAutomatic(mail.headers(), entry.envelope().sender())
        || mail.headers().has(Stamps.LOOP_HEADER)) {
      return () ->
          done(
              entry,
              request == null
                  ? "its signature is no longer valid"
                  : "an automatic mail, which is not acted on");
    }
    if (request instanceof Request.Leave leave) {
      return () -> {
        store.subscribers().get(leave.subscriber()).ifPresent(subscriptions::leave);
        done(entry, "a subscriber's notice to leave");
      };
    }
    return request instanceof Request.Confirm confirm
        ? confirm(entry, confirm.token())
        : wish(entry, ((Request.Wish) request).joining());
  }

  private Runnable wish(Entry entry, boolean joining) throws IOException {
    ConfNo conference = entry.targets().get(0);
    Optional<String> address = subscriptions.usable(entry.summary().author());
    if (address.isEmpty()) {
      return () -> done(entry, "its From has no address to answer");
    }
    if (joining
        ? !isOpen(conference)
        : store.subscribers().current(conference, address.get()).isEmpty()) {
      return () ->
          done(
              entry,
              joining
                  ? "a wish to join a closed conference"
                  : "a wish to leave from an address that is not subscribed");
    }
    return () ->
        done(
            entry,
            subscriptions.ask(
                    new Confirmations.Wish(conference, address.get(), joining, ConfNo.NONE))
                ? "a wish that the sender is asked to confirm"
                : "a wish past the rate limit, which is not answered");
  }

  private Runnable confirm(Entry entry, String token) throws IOException {
    Optional<Confirmations.Wish> wish = store.confirmations().find(token);
    if (wish.isEmpty() || (wish.get().joining() && !isOpen(wish.get().conference()))) {
      return () -> done(entry, "a confirmation that no longer holds");
    }
    return () -> {
      store.confirmations().remove(token);
      subscriptions.grant(wish.get());
      done(entry, "a confirmation");
    };
  }

  private boolean isOpen(ConfNo conference) throws IOException {
    return new Access(link.get()).conference(conference).filter(ConfStat::open).isPresent();
  }

  private Runnable bounce(Entry entry, Request request, Mail mail) throws IOException {
    Optional<String> failure = Robots.permanentFailure(mail);
    if (failure.isEmpty()) {
      return () -> done(entry, "sent to a bounce address, but reports no permanent failure");
    }
    Bounces bounces = new Bounces(store, link);
    Optional<Delivery> delivery =
        request instanceof Request.DeliveryBounce bounce
            ? store
                .outbox()
                .get(bounce.delivery())
                .filter(found -> found.state() == Delivery.State.SENT)
            : Optional.empty();
    Runnable consequence =
        request instanceof Request.SubscriberBounce bounce
            ? bounces.score(bounce.subscriber(), failure.get())
            : delivery.isPresent() ? bounces.report(delivery.get(), failure.get()) : () -> {};
    return () -> {
      delivery.ifPresent(
          found -> store.outbox().finish(found, Delivery.State.FAILED, failure.get()));
      consequence.run();
      done(entry, failure.get());
    };
  }

  private Runnable postmaster(Entry entry, Mail mail) throws IOException {
    Optional<String> to =
        store.config().mail().postmaster().filter(address -> address.contains("@"));
    boolean automatic =
        Robots.isAutomatic(mail.headers(), entry.envelope().sender())
            || mail.headers().has(Stamps.LOOP_HEADER);
    if (to.isEmpty()
        || (!entry.released()
            && (automatic
                || !store
                    .allowances()
                    .take(Request.POSTMASTER, 1, TO_POSTMASTER_AN_HOUR, Duration.ofHours(1))))) {
      return () ->
          Verdicts.hold(
              store,
              entry,
              Entry.State.HELD,
              "for the postmaster, "
                  + (to.isEmpty()
                      ? "and mail.postmaster names no address"
                      : "but automatic or past the rate limit"));
    }
    Notices notices = new Notices(store);
    String id = notices.newId();
    Entity whole = Intake.outline(store.inbox().raw(entry));
    Blob raw =
        store
            .spool()
            .write(
                out ->
                    notices
                        .head(Request.POSTMASTER, "Fwd: " + entry.summary().subject(), id)
                        .writeTo(out, Body.mixed(List.of(Body.enclosing(whole)))));
    return () -> {
      store
          .outbox()
          .add(
              new Outgoing(
                  Outgoing.Kind.NOTICE,
                  ConfNo.NONE,
                  Optional.empty(),
                  id,
                  entry.summary().subject()),
              raw,
              List.of(Outbox.Addressee.of(to.get())));
      done(entry, "forwarded to the postmaster");
    };
  }

  private void done(Entry entry, String what) {
    store.inbox().move(entry.id(), Entry.State.DONE, what);
    store.afterCommit(() -> LOG.info("{} done: {}", entry.label(), what));
  }
}
