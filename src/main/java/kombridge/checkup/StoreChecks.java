package kombridge.checkup;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.config.ConfigFile;
import kombridge.hosting.Operations;
import kombridge.hosting.SettingKey;
import kombridge.kom.ConfNo;
import kombridge.store.Damage;
import kombridge.store.Store;
import kombridge.store.StoreException;

/** Verifies the database, the spool and the kept files. It needs no server. */
public final class StoreChecks {
  private StoreChecks() {}

  public static List<Finding> run(Config config, Path file) throws IOException {
    if (!Store.exists(config)) {
      return List.of();
    }
    try (Store store = Store.open(config)) {
      List<Damage> damage = store.inspect();
      List<Finding> findings = new ArrayList<>(damage.stream().map(StoreChecks::finding).toList());
      if (damage.isEmpty()) {
        findings.add(Finding.ok("database and files", "no damage is found"));
        findings.addAll(overruled(store, file));
      }
      return findings;
    } catch (StoreException e) {
      return List.of(Finding.failed("store", String.valueOf(e.getMessage())));
    }
  }

  /** Empty if there is no store, or if it does not open, which {@link #run} reports. */
  static <T> Optional<T> lookUp(Config config, Function<Store, T> question) {
    try (Store store = Store.exists(config) ? Store.open(config) : null) {
      return Optional.ofNullable(store).map(question);
    } catch (StoreException e) {
      return Optional.empty();
    }
  }

  /** The settings in the file that have no effect, since something in the store overrides them. */
  private static List<Finding> overruled(Store store, Path file) throws IOException {
    List<Finding> findings = new ArrayList<>();
    for (String words : Operations.of(store).configured().barred(store.config())) {
      findings.add(Finding.warning("subscribers", words));
    }
    for (Conference conference : store.served().all()) {
      ConfNo number = conference.number();
      for (SettingKey key : SettingKey.values()) {
        if (key.isOverridden(store.served(), number)
            && ConfigFile.keysOf(file, number).contains(key.key())) {
          findings.add(
              Finding.warning(
                  "conference " + number,
                  "a supervisor has set %1$s, which hides the value in the file; to use the file's value, run: kombridge settings %2$s --unset %1$s"
                      .formatted(key.key(), conference.address())));
        }
      }
    }
    return findings;
  }

  private static Finding finding(Damage damage) {
    String cure =
        switch (damage.kind()) {
          case DATABASE ->
              "stop the daemon, run kombridge backup FILE, move everything out of the state folder,"
                  + " and run kombridge restore FILE. If the backup fails, restore an earlier one";
          case INCOMING ->
              "it is not imported. Have it sent again, and run: kombridge queue drop "
                  + damage.name();
          case IMPORTED -> "it is imported already, and only this copy is lost";
          case OUTGOING ->
              "it is sent to no further recipient. Each of its deliveries fails when it is tried;"
                  + " remove them then with kombridge queue drop";
          case KEPT_FILE ->
              "nobody can download it. Copy the file from a backup, or delete " + damage.name();
        };
    return new Finding(
        damage.kind() == Damage.Kind.IMPORTED ? Finding.Result.WARNING : Finding.Result.FAILED,
        damage.name(),
        damage.reason() + "; " + cure);
  }
}
