package kombridge.mirror;

import static java.util.stream.Collectors.toUnmodifiableMap;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.PropertyResourceBundle;
import java.util.ResourceBundle;

/** Reads the tables that lie beside this package's classes. */
final class Table {
  private Table() {}

  static Map<String, String> read(String name) {
    try (InputStream file = Table.class.getResourceAsStream(name + ".properties")) {
      ResourceBundle cells = new PropertyResourceBundle(file);
      return cells.keySet().stream().collect(toUnmodifiableMap(key -> key, cells::getString));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
