package kombridge.cli;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import kombridge.wording.Table;

/** A mail provider's rows in {@code providers.properties}, which explains the columns. */
record Provider(String name) {
  private static final Provider OTHER = new Provider("other");
  private static final Map<String, String> ROWS = Table.read(Provider.class, "providers");

  static List<String> names() {
    return ROWS.keySet().stream()
        .map(key -> key.substring(0, key.lastIndexOf('.')))
        .distinct()
        .sorted()
        .toList();
  }

  static Provider named(String typed) throws Exit {
    String name = typed.toLowerCase(Locale.ROOT);
    if (!names().contains(name)) {
      throw new Exit(Exit.USAGE, "--provider: expected one of " + String.join(", ", names()));
    }
    return new Provider(name);
  }

  /** The provider that has the address's domain, if any has. */
  static Optional<Provider> of(String address) {
    String domain = address.substring(address.lastIndexOf('@') + 1).toLowerCase(Locale.ROOT);
    return names().stream()
        .map(Provider::new)
        .filter(known -> known.words("domains").contains(domain))
        .findFirst();
  }

  Optional<String> get(String column) {
    return Optional.ofNullable(
        ROWS.getOrDefault(name + "." + column, ROWS.get(OTHER.name + "." + column)));
  }

  List<String> words(String column) {
    return get(column).map(text -> List.of(text.split(" "))).orElse(List.of());
  }
}
