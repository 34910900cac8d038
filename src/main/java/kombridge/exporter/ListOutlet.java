package kombridge.exporter;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import kombridge.config.Conference;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.mime.Plain;
import kombridge.store.Blob;
import kombridge.store.Changes;
import kombridge.store.Choices;
import kombridge.store.Outbox;
import kombridge.store.Outgoing;
import kombridge.store.Store;
import kombridge.store.Subscriber;

/** Sends a conference's texts to its outside list and to its subscribers. */
public final class ListOutlet implements Outlet {
  private final Store store;

  public ListOutlet(Store store) {
    this.store = store;
  }

  @Override
  public Runnable take(Connection kom, ConfNo number, TextNo text, TextStat stat)
      throws IOException {
    Optional<Conference> conference = store.served().get(number);
    if (conference.isEmpty()) {
      return Changes.NONE;
    }
    List<Outbox.Addressee> list =
        conference.get().list().map(Outbox.Addressee::of).stream().toList();
    // Subscribers from the old exporter may each have their own footer, and so their own mail.
    Map<Conference, List<Subscriber>> readers = new LinkedHashMap<>();
    if (!list.isEmpty()) {
      readers.put(conference.get(), new ArrayList<>());
    }
    Map<Optional<Choices.Style>, List<Subscriber>> byStyle =
        store.subscribers().receiving(number).stream()
            .collect(
                Collectors.groupingBy(
                    subscriber -> subscriber.choices().style(),
                    LinkedHashMap::new,
                    Collectors.toList()));
    byStyle
        .values()
        .forEach(
            same ->
                readers
                    .computeIfAbsent(
                        same.get(0).choices().view(conference.get()), view -> new ArrayList<>())
                    .addAll(same));
    if (!byStyle.isEmpty()) {
      new Access(kom).conference(number).ifPresent(store.served()::noteName);
    }
    List<Changes> mails = new ArrayList<>();
    for (Map.Entry<Conference, List<Subscriber>> group : readers.entrySet()) {
      compose(kom, group.getKey(), text, stat, Outgoing.Kind.TEXT)
          .ifPresent(
              mail ->
                  mails.add(
                      () ->
                          store
                              .outbox()
                              .addPost(
                                  mail.summary(),
                                  mail.raw(),
                                  group.getKey().equals(conference.get()) ? list : List.of(),
                                  group.getValue())));
    }
    return Changes.all(mails);
  }

  /** Prepares a text's mail to anyone. Empty for a text that never leaves the server. */
  public Optional<Runnable> prepare(
      Connection kom,
      Conference conference,
      TextNo text,
      TextStat stat,
      Outgoing.Kind kind,
      List<Outbox.Addressee> addressees)
      throws IOException {
    return compose(kom, conference, text, stat, kind)
        .map(mail -> () -> store.outbox().add(mail.summary(), mail.raw(), addressees));
  }

  private record Spooled(Outgoing summary, Blob raw) {}

  private Optional<Spooled> compose(
      Connection kom, Conference conference, TextNo text, TextStat stat, Outgoing.Kind kind)
      throws IOException {
    Optional<Gatherer.Gathered> gathered = new Gatherer(store, kom).gather(text, stat, conference);
    if (gathered.isEmpty()) {
      return Optional.empty();
    }
    String name =
        conference.footer().contains("%c")
            ? new Access(kom).conference(conference.number()).map(ConfStat::name).orElse("")
            : "";
    Blob raw =
        store
            .spool()
            .write(Composer.compose(gathered.get(), conference, name, store.config())::writeTo);
    Outgoing mail =
        new Outgoing(
            kind,
            conference.number(),
            Optional.of(text),
            gathered.get().messageId(),
            Plain.shorten(gathered.get().subject(), 200));
    return Optional.of(new Spooled(mail, raw));
  }
}
