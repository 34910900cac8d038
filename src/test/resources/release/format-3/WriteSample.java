import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.*;
import java.time.*;
import java.util.*;
import java.util.stream.Stream;
import java.util.zip.*;
import kombridge.config.*;
import kombridge.kom.*;
import kombridge.store.*;

/**
 * Writes the samples of format 3: the backup of format 2, migrated, with a value in each new table
 * and column. It uses internal classes of release 0.3.0, so the build does not compile it.
 */
public final class WriteSample {
  private static final Instant NOW = Instant.parse("2026-03-03T10:00:00Z");
  private static final ConfNo DEV = new ConfNo(8);
  private static final ConfNo CLUB = new ConfNo(9);

  /** Writes the two ZIP files in the empty folder that comes first, from format 2's folder. */
  public static void main(String[] arguments) throws Exception {
    Path folder = Path.of(arguments[0]);
    String text = Files.readString(Path.of(arguments[1], "kombridge.toml"));
    Config config = ConfigFile.parse(folder.resolve("k.toml"), text, Optional.empty());
    Path state = config.stateDir();
    Backup.restore(Path.of(arguments[1], "backup.zip"), state);
    try (Store store = Store.open(() -> config, Clock.fixed(NOW, ZoneOffset.UTC))) {
      add(store);
      store.backUp(folder.resolve("backup.zip"));
    }
    try (Stream<Path> files = Files.walk(state);
        ZipOutputStream zip =
            new ZipOutputStream(Files.newOutputStream(folder.resolve("store.zip")))) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        zip.putNextEntry(new ZipEntry(state.relativize(file).toString()));
        Files.copy(file, zip);
      }
    }
  }

  private static void add(Store store) throws Exception {
    long grant = store.grants().add("gateway", Grants.LOGIN, new Secret("first"));
    store
        .grants()
        .update(new Grants.Grant(grant, Grants.LOGIN, new Secret("next"), new Secret("key"), NOW));

    store
        .mailbox()
        .move("kom@example.net", new MailboxPlace("INBOX", 7, 12, 3, NOW.minusSeconds(60), NOW));
    store.mailbox().noteTaken("0123abcd", NOW, Optional.of(11L));
    store.mailbox().noteLeft(10, "UID 10 is too large", Duration.ofHours(1));

    store.originals().add(new TextNo(101), store.inbox().get(1).orElseThrow(), "joe@example.com");
    store.mirrors().noteMember(DEV, "dev@kom.example.org");
    store.atomically(
        () ->
            store
                .alerts()
                .replace(
                    Map.of(
                        new AlertNotes.Topic("OFF_THE_LIST", DEV),
                        new AlertNotes.Episode(NOW, true))));
    store.alerts().noteLoaded(Map.of(CLUB, "1f2e3d4c"));
    store.chores().addExport(new TextNo(110), CLUB, NOW.plusSeconds(120));
    store.subscribers().setLanguage(store.subscribers().get(3).orElseThrow(), "sv");
    store
        .confirmations()
        .add(
            new Confirmations.Wish(CLUB, "gus@example.com", true, ConfNo.NONE, false, "sv"),
            Duration.ofDays(3));

    // A mail that is stored in this format has a checksum.
    store
        .inbox()
        .add(
            List.of(new Envelope(Envelope.Kind.MAIL, "joe@example.com", List.of(DEV), "", false)),
            new Entry.Summary("<summed@example.com>", "joe@example.com", "summed"),
            store.spool().write(out -> out.write("Subject: summed\n\nx\n".getBytes(UTF_8))));
  }
}
