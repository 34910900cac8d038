package kombridge.store;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Rows in the order of their IDs, with only a page in memory and no transaction left open. */
final class Pages {
  static final int SIZE = 1000;

  private Pages() {}

  /** The function gives a page of the rows after an ID. */
  static <T> Stream<T> of(LongFunction<List<T>> after, ToLongFunction<T> id) {
    return Stream.iterate(
            after.apply(0),
            page -> !page.isEmpty(),
            page ->
                page.size() < SIZE ? List.of() : after.apply(id.applyAsLong(page.get(SIZE - 1))))
        .flatMap(List::stream);
  }

  /** A list as one argument for {@code json_each}. */
  static String json(List<String> values) {
    try {
      return JSON.std.asString(values);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
