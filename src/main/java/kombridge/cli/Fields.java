package kombridge.cli;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import org.jspecify.annotations.Nullable;

/** Named values in their order: a JSON object, or a row of a table. */
final class Fields {
  private final Map<String, @Nullable Object> values = new LinkedHashMap<>();

  /** Adds a value. An empty {@link Optional} is null. */
  Fields with(String name, Object value) {
    values.put(name, plain(value));
    return this;
  }

  @Nullable Object get(String name) {
    return values.get(name);
  }

  Map<String, @Nullable Object> values() {
    return values;
  }

  /** The value as one of JSON's types. */
  static @Nullable Object plain(Object value) {
    if (value instanceof Fields fields) {
      return fields.values;
    }
    if (value instanceof Optional<?> optional) {
      return optional.isEmpty() ? null : plain(optional.get());
    }
    if (value instanceof List<?> list) {
      return list.stream().map(Fields::plain).toList();
    }
    if (value instanceof TextNo text) {
      return text.value();
    }
    if (value instanceof ConfNo conference) {
      return conference.value();
    }
    if (value instanceof Instant time) {
      return time.truncatedTo(ChronoUnit.SECONDS).toString();
    }
    return value instanceof Enum<?> constant
        ? constant.name().toLowerCase(Locale.ROOT).replace('_', '-')
        : value;
  }
}
