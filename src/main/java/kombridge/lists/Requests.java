package kombridge.lists;

import java.io.IOException;
import java.util.Optional;
import kombridge.bounces.BounceMail;
import kombridge.importer.Intake;
import kombridge.importer.Request;
import kombridge.mime.Mail;
import kombridge.store.Changes;
import kombridge.store.Entry;
import kombridge.store.Store;

/** Hands each mail for the gateway itself to the part that acts on it. */
final class Requests {
  private final Store store;
  private final ForwardedMail forwarded;
  private final BounceMail bounces;
  private final ControlMail control;

  Requests(Store store, ForwardedMail forwarded, BounceMail bounces, ControlMail control) {
    this.store = store;
    this.forwarded = forwarded;
    this.bounces = bounces;
    this.control = control;
  }

  /** The changes also finish the entry, hold it or put it in line for a reader. */
  Changes prepare(Entry entry) throws IOException {
    Optional<Request> parsed =
        entry.envelope().asked().flatMap(asked -> Request.parse(asked.text(), store.stamps()));
    if (parsed.isEmpty()) {
      return () ->
          store
              .outcomes()
              .done(
                  entry, "ignored, since it was sent to a signed address that is no longer valid");
    }
    Request request = parsed.get();
    if (request instanceof Request.Postmaster) {
      return forwarded.toPostmaster(entry);
    }
    if (request instanceof Request.Owner) {
      return forwarded.toOwner(entry);
    }
    Mail mail = Intake.read(store.inbox().raw(entry), store.config());
    if (request instanceof Request.Complaint) {
      return bounces.complaint(entry, mail);
    }
    return request instanceof Request.SubscriberBounce || request instanceof Request.DeliveryBounce
        ? bounces.bounce(entry, request, mail)
        : control.prepare(entry, request, mail);
  }
}
