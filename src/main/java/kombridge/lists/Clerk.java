package kombridge.lists;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import kombridge.blame.Failure;
import kombridge.blame.Fault;
import kombridge.config.FileErrors;
import kombridge.importer.Intake;
import kombridge.importer.Outcomes;
import kombridge.importer.Request;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.KomException;
import kombridge.kom.Link;
import kombridge.mime.Mail;
import kombridge.mirror.ListMembership;
import kombridge.store.Blob;
import kombridge.store.Changes;
import kombridge.store.Chores;
import kombridge.store.Delivery;
import kombridge.store.Entry;
import kombridge.store.ExportIds;
import kombridge.store.InHand;
import kombridge.store.PermanentFailure;
import kombridge.store.Store;
import kombridge.store.StoreException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Does the list-keeping that follows from mail: passing it on, asking a supervisor about it, acting
 * on requests and counting bounces. The importer and the exporter leave each such piece of work in
 * the store as a chore, and each is done in one transaction.
 */
public final class Clerk {

  private static final Logger LOG = LoggerFactory.getLogger(Clerk.class);

  private static final Map<Chores.Kind, Fault> FAULTS =
      Map.of(
          Chores.Kind.FAILED,
          Fault.ADDRESS,
          Chores.Kind.MAIL_REFUSED,
          Fault.MAIL,
          Chores.Kind.GAVE_UP,
          Fault.UNKNOWN);

  private final Store store;
  private final Link link;
  private final Subscriptions subscriptions;
  private final Outcomes outcomes;

  public Clerk(Store store, Link link) {
    this.store = store;
    this.link = link;
    this.subscriptions = new Subscriptions(store);
    this.outcomes = new Outcomes(store);
  }

  /**
   * Tries every chore once, and returns false, since none is left that could be done now. A chore
   * that needs lyskomd while it is down, or more answers from the relay, stays for a later step,
   * and does not hold up the others.
   */
  public boolean step() {
    store.served().refresh();
    Refusals refusals = new Refusals(store.outbox(), store.troubles());
    for (List<Chores.Chore> page = store.chores().after(0);
        !page.isEmpty();
        page = store.chores().after(page.get(page.size() - 1).id())) {
      page.forEach(chore -> attempt(chore, refusals));
    }
    return false;
  }

  private void attempt(Chores.Chore chore, Refusals refusals) {
    try {
      store
          .inHand()
          .during(
              InHand.Job.CHORE,
              chore.id(),
              () -> {
                Fault fault = FAULTS.get(chore.kind());
                if (fault == null) {
                  complete(chore, prepare(chore));
                } else {
                  failed(chore, fault, refusals).ifPresent(changes -> complete(chore, changes));
                }
                return true;
              });
    } catch (PermanentFailure e) {
      setAside(chore, e);
    } catch (StoreException e) {
      throw e;
    } catch (IOException | RuntimeException | StackOverflowError e) {
      if (e instanceof IOException
          && (link.current().isEmpty()
              || (e instanceof KomException refusal && refusal.error().temporary()))) {
        return;
      }
      setAside(chore, e);
    }
  }

  /** A request's own mail is held. Any other chore stays in the queue, with its reason. */
  private void setAside(Chores.Chore chore, Throwable cause) {
    String reason = FileErrors.ofWork(cause);
    if (chore.kind() == Chores.Kind.REQUEST) {
      complete(
          chore,
          () ->
              store
                  .inbox()
                  .get(chore.about())
                  .ifPresent(entry -> outcomes.hold(entry, Entry.State.FAILED, reason)));
    } else {
      LOG.warn("{} is set aside: {}", store.chores().setAside(chore, reason).label(), reason);
    }
    if (!(cause instanceof IOException)) {
      LOG.error("{} met an internal error", chore, cause);
    }
  }

  private void complete(Chores.Chore chore, Changes changes) {
    store.atomically(changes.and(() -> store.chores().remove(chore)));
  }

  private Changes prepare(Chores.Chore chore) throws IOException {
    Optional<Entry> found =
        store.inbox().get(chore.about()).filter(entry -> entry.state() != Entry.State.DROPPED);
    if (found.isEmpty()) {
      return Changes.NONE;
    }
    Entry entry = found.get();
    return switch (chore.kind()) {
      case REQUEST -> request(entry);
      case PASS_ON -> passOn().prepare(entry, store.inbox().raw(entry), chore.conference());
      case LIST_NEWS -> {
        Optional<ListNews> news = news(chore.conference());
        yield news.isEmpty() ? Changes.NONE : news.get().read(entry);
      }
      default ->
          new Moderation(
                  store.config(),
                  store.inbox(),
                  new Access(link.get()),
                  store.subscribers(),
                  subscriptions)
              .ask(entry, chore.conference());
    };
  }

  /** Empty while it is too early to tell whether an address is at fault. */
  private Optional<Changes> failed(Chores.Chore chore, Fault fault, Refusals refusals)
      throws IOException {
    Optional<Delivery> found = store.outbox().get(chore.about());
    if (found.isEmpty()) {
      return Optional.of(Changes.NONE);
    }
    Delivery delivery = found.get();
    Refusals.Verdict verdict = refusals.weigh(delivery);
    if (delivery.subscriber() == 0 || fault != Fault.ADDRESS) {
      return Optional.of(undelivered().tell(delivery, new Failure(fault, delivery.reason())));
    }
    // The operator has retried or dropped it, so its reason is no longer the refusal.
    if (delivery.state() != Delivery.State.FAILED) {
      return Optional.of(Changes.NONE);
    }
    return switch (verdict) {
      case TOO_EARLY -> Optional.empty();
      case SAME_FOR_ALL -> Optional.of(Changes.NONE);
      case ITS_OWN -> Optional.of(bounces().score(delivery.subscriber(), delivery.reason()));
    };
  }

  private Undelivered undelivered() {
    return new Undelivered(
        store.config(),
        link,
        store.outbox(),
        store.allowances(),
        subscriptions.notices(),
        this::news);
  }

  private Optional<ListNews> news(ConfNo conference) {
    return ListMembership.of(store, conference)
        .map(
            membership ->
                new ListNews(
                    store.config(),
                    link,
                    membership,
                    store.mirrors(),
                    store.inbox(),
                    ids(),
                    subscriptions.notices(),
                    store.troubles()));
  }

  private ExportIds ids() {
    return ExportIds.of(store.stamps(), store.config(), List.of());
  }

  private Changes request(Entry entry) throws IOException {
    Optional<Request> parsed = Request.parse(entry.envelope().request(), store.stamps());
    if (parsed.isEmpty()) {
      return () -> outcomes.done(entry, "its signature is no longer valid");
    }
    Request request = parsed.get();
    Blob raw = store.inbox().raw(entry);
    if (request instanceof Request.Postmaster) {
      return new PostmasterMail(
              store.config().mail(),
              store.allowances(),
              store.spool(),
              store.outbox(),
              subscriptions.notices(),
              outcomes)
          .prepare(entry, raw);
    }
    if (request instanceof Request.Owner) {
      return new OwnerMail(
              store.config().lyskom().person(),
              new Access(link.get()),
              store.inbox(),
              store.allowances(),
              outcomes)
          .prepare(entry);
    }
    Mail mail = Intake.read(raw, store.config());
    if (request instanceof Request.Complaint) {
      return new ComplaintMail(store.stamps(), store.subscribers(), subscriptions, outcomes)
          .prepare(entry, mail);
    }
    return request instanceof Request.SubscriberBounce || request instanceof Request.DeliveryBounce
        ? new BounceMail(store.outbox(), bounces(), undelivered(), store.troubles(), outcomes)
            .prepare(entry, request, mail)
        : new ControlMail(
                link,
                store.served(),
                store.subscribers(),
                store.confirmations(),
                subscriptions,
                outcomes)
            .prepare(entry, request, mail);
  }

  private Bounces bounces() {
    return new Bounces(
        store.config(),
        store.clock(),
        link,
        store.subscribers(),
        subscriptions.notices(),
        store.transactions());
  }

  private PassOn passOn() {
    return new PassOn(
        store.config(),
        ids(),
        store.served(),
        store.subscribers(),
        store.spool(),
        store.outbox(),
        subscriptions.notices());
  }
}
