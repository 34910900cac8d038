package kombridge.importer;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;
import kombridge.kom.ConfNo;
import kombridge.mime.Headers;
import kombridge.mime.Plain;
import kombridge.mime.Robots;
import kombridge.store.Envelope;

/** Divides an arrival's recipients among the entries that it gets in the inbox. */
final class Envelopes {
  private Envelopes() {}

  /** One envelope for all the conferences together, and one for each request to the gateway. */
  static List<Envelope> of(Intake.Arrival arrival, Headers headers) {
    String sender = sender(arrival, headers);
    List<Envelope> envelopes = new ArrayList<>();
    Set<ConfNo> targets = new LinkedHashSet<>();
    for (Recipient recipient : new LinkedHashSet<>(arrival.recipients())) {
      if (recipient.request().isEmpty()) {
        targets.add(recipient.conference());
      } else {
        envelopes.add(request(sender, recipient.conference(), recipient.request()));
      }
    }
    OptionalLong place = arrival.archivePlace();
    if (!targets.isEmpty()) {
      Envelope.Kind kind = place.isPresent() ? Envelope.Kind.ARCHIVE : Envelope.Kind.MAIL;
      Optional<Envelope.Detail> detail =
          place.isPresent()
              ? Optional.of(new Envelope.Place(place.getAsLong(), 0))
              : Optional.empty();
      envelopes.add(
          0, new Envelope(kind, sender, List.copyOf(targets), detail, arrival.withHeaders()));
    }
    // A complaint is read whichever address it is sent to, and that address may be a signed one.
    if (Robots.mayBeComplaint(headers) && place.isEmpty()) {
      envelopes.add(
          request(sender, ConfNo.NONE, "complaint-" + arrival.recipients().get(0).request()));
    }
    return envelopes;
  }

  private static String sender(Intake.Arrival arrival, Headers headers) {
    Supplier<String> claimed =
        () ->
            headers.has("Return-Path")
                ? headers.text("Return-Path").replaceAll("[<>]", "")
                : headers.fromAddress();
    return Plain.shorten(Plain.line(arrival.sender().orElseGet(claimed)), 1000);
  }

  private static Envelope request(String sender, ConfNo conference, String request) {
    Optional<Envelope.Detail> asked = Optional.of(new Envelope.Asked(request));
    return new Envelope(Envelope.Kind.REQUEST, sender, List.of(conference), asked, false);
  }
}
