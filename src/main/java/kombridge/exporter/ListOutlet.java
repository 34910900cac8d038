package kombridge.exporter;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import kombridge.config.Conference;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.mime.Plain;
import kombridge.store.Blob;
import kombridge.store.Outbox;
import kombridge.store.Outgoing;
import kombridge.store.Store;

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
    List<Outbox.Addressee> addressees =
        new ArrayList<>(
            conference.flatMap(Conference::list).map(Outbox.Addressee::of).stream().toList());
    addressees.addAll(store.subscribers().addressees(number));
    return conference.isEmpty() || addressees.isEmpty()
        ? () -> {}
        : prepare(kom, conference.get(), text, stat, Outgoing.Kind.TEXT, addressees)
            .orElse(() -> {});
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
    return Optional.of(() -> store.outbox().add(mail, raw, addressees));
  }
}
