package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import org.apiguardian.api.API;

/**
 * Changes to the store that have been worked out but not made. Work that asks lyskomd or writes a
 * file returns one, so that its caller can make the changes in a short transaction with its own.
 * They may run more than once; see {@link Store#atomically}.
 */
@API(status = INTERNAL)
@FunctionalInterface
public interface Changes extends Runnable {
  Changes NONE = () -> {};

  /** Each of the changes, in order. */
  static Changes all(List<Changes> changes) {
    return () -> changes.forEach(Changes::run);
  }

  default Changes and(Changes further) {
    return all(List.of(this, further));
  }
}
