package kombridge.daemon;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import kombridge.config.Conference;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.store.Cursors;
import kombridge.store.Store;
import org.apiguardian.api.API;

/** How far the export has got, for {@code status} and the metrics. */
@API(status = INTERNAL)
public final class Lags {
  private Lags() {}

  /** How many local numbers each followed conference has past its cursor. */
  public static Map<ConfNo, Integer> of(Store store, Connection kom) throws IOException {
    return of(store, kom, conference -> true);
  }

  /** Each conference's lag. The server is asked only about the conferences that may have one. */
  static Map<ConfNo, Integer> of(Store store, Connection kom, Predicate<ConfNo> mayLag)
      throws IOException {
    Set<ConfNo> troubled = store.troubles().conferences().keySet();
    Map<ConfNo, Integer> lags = new LinkedHashMap<>();
    for (Conference conference : store.served().all()) {
      Optional<Cursors.Cursor> cursor = store.cursors().get(conference.number());
      if (cursor.isPresent()
          && !mayLag.test(conference.number())
          && !troubled.contains(conference.number())) {
        lags.put(conference.number(), 0);
        continue;
      }
      Optional<ConfStat> stat = new Access(kom).conference(conference.number());
      if (cursor.isPresent() && stat.isPresent()) {
        lags.put(
            conference.number(), Math.max(0, stat.get().nextLocal() - cursor.get().nextLocal()));
      }
    }
    return lags;
  }
}
