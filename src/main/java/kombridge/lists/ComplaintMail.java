package kombridge.lists;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.blame.Complaints;
import kombridge.importer.Outcomes;
import kombridge.mime.Mail;
import kombridge.store.Changes;
import kombridge.store.Entry;
import kombridge.store.Stamps;
import kombridge.store.Subscriber;
import kombridge.store.Subscribers;

/** Unsubscribes the subscriber whose signed address or link a complaint report carries. */
final class ComplaintMail {
  private final Stamps stamps;
  private final Subscribers subscribers;
  private final Subscriptions subscriptions;
  private final Outcomes outcomes;

  ComplaintMail(
      Stamps stamps, Subscribers subscribers, Subscriptions subscriptions, Outcomes outcomes) {
    this.stamps = stamps;
    this.subscribers = subscribers;
    this.subscriptions = subscriptions;
    this.outcomes = outcomes;
  }

  /** The changes also finish the entry. */
  Changes prepare(Entry entry, Mail report) throws IOException {
    List<String> evidence = Complaints.evidence(report);
    Optional<Subscriber> subscriber =
        Stream.concat(Stream.of(entry.envelope().request()), evidence.stream())
            .flatMap(text -> stamps.subscriberIn(text).stream())
            .findFirst()
            .flatMap(subscribers::get);
    if (evidence.isEmpty() || subscriber.isEmpty()) {
      return () -> outcomes.done(entry, "a report that is no subscriber's complaint");
    }
    return () -> {
      subscriptions.leave(subscriber.get());
      outcomes.done(entry, "a complaint from <" + subscriber.get().address() + ">");
    };
  }
}
