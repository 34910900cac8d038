package kombridge.importer;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import kombridge.kom.ConfNo;
import kombridge.mime.Headers;
import kombridge.mime.Plain;
import kombridge.mime.Robots;
import kombridge.store.Envelope;

/** Divides an arrival's recipients among the entries that it gets in the inbox. */
final class Envelopes {
  private Envelopes() {}

  /** One for all the conferences, and one for each request to the gateway. */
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
    Optional<Envelope.Detail> place =
        arrival.archivePlace().stream()
            .<Envelope.Detail>mapToObj(mail -> new Envelope.Place(mail, 0))
            .findFirst();
    if (!targets.isEmpty()) {
      envelopes.add(
          0,
          new Envelope(
              place.isPresent() ? Envelope.Kind.ARCHIVE : Envelope.Kind.MAIL,
              sender,
              List.copyOf(targets),
              place,
              arrival.withHeaders()));
    }
    // A complaint is read whichever address it is sent to, and that address may be a signed one.
    if (Robots.mayBeComplaint(headers) && place.isEmpty()) {
      envelopes.add(
          request(sender, ConfNo.NONE, "complaint-" + arrival.recipients().get(0).request()));
    }
    return envelopes;
  }

  private static String sender(Intake.Arrival arrival, Headers headers) {
    return Plain.shorten(
        Plain.line(
            arrival
                .sender()
                .orElseGet(
                    () ->
                        headers.has("Return-Path")
                            ? headers.text("Return-Path").replaceAll("[<>]", "")
                            : headers.fromAddress())),
        1000);
  }

  private static Envelope request(String sender, ConfNo conference, String request) {
    return new Envelope(
        Envelope.Kind.REQUEST,
        sender,
        List.of(conference),
        Optional.of(new Envelope.Asked(request)),
        false);
  }
}
