package kombridge.wording;

import static java.util.stream.Collectors.toUnmodifiableMap;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.PropertyResourceBundle;
import java.util.ResourceBundle;

/** Reads a table of words: a properties file in UTF-8 that lies beside a class. */
public final class Table {
  private Table() {}

  public static Map<String, String> read(Class<?> beside, String name) {
    try (InputStream file = beside.getResourceAsStream(name + ".properties")) {
      ResourceBundle cells = new PropertyResourceBundle(file);
      return cells.keySet().stream().collect(toUnmodifiableMap(key -> key, cells::getString));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
