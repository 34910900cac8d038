package kombridge.checkup;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.time.Clock;
import java.util.List;
import kombridge.config.Config;
import kombridge.store.Damage;
import kombridge.store.Store;
import kombridge.store.StoreException;
import org.apiguardian.api.API;

/** Verifies the database, the spool and the kept files. It needs no server. */
@API(status = INTERNAL)
public final class StoreChecks {
  private StoreChecks() {}

  public static List<Finding> run(Config config) {
    if (!Store.exists(config)) {
      return List.of();
    }
    try (Store store = Store.open(() -> config, Clock.systemUTC())) {
      List<Damage> damage = store.inspect();
      return damage.isEmpty()
          ? List.of(Finding.ok("database and files", "no damage is found"))
          : damage.stream().map(StoreChecks::finding).toList();
    } catch (StoreException e) {
      return List.of(Finding.failed("store", String.valueOf(e.getMessage())));
    }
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
          case IMPORTED -> "it is imported already, and this copy will expire";
          case OUTGOING ->
              "it is sent to no further recipient. Its deliveries fail in their turn, and"
                  + " kombridge queue drop then removes them";
          case KEPT_FILE ->
              "it is not handed out. Copy the file from a backup, or delete " + damage.name();
        };
    return new Finding(
        damage.kind() == Damage.Kind.IMPORTED ? Finding.Result.WARNING : Finding.Result.FAILED,
        damage.name(),
        damage.reason() + "; " + cure);
  }
}
