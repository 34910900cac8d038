package kombridge.store;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import kombridge.kom.TextNo;
import org.apiguardian.api.API;

/** The tidy forms of the mails that are being posted, so that a second try has the same plan. */
@API(status = INTERNAL)
public final class TidyForms {
  /** See {@code Tidier.Result}. */
  public record Form(String subject, String body, Set<Integer> omitted, Set<TextNo> reliedOn) {}

  private final Database db;

  TidyForms(Database db) {
    this.db = db;
  }

  public void put(long entry, Form form) {
    db.update(
        "INSERT OR REPLACE INTO tidied VALUES (?, ?, ?, ?, ?)",
        entry,
        form.subject(),
        form.body(),
        column(form.omitted()),
        column(form.reliedOn()));
  }

  public Optional<Form> get(long entry) {
    return db.first(
        "SELECT subject, body, omitted, relied_on FROM tidied WHERE entry = ?",
        row ->
            new Form(
                row.text(),
                row.text(),
                numbers(row.text()).collect(toSet()),
                numbers(row.text()).map(TextNo::new).collect(toSet())),
        entry);
  }

  private static String column(Set<?> numbers) {
    return numbers.stream().map(Object::toString).collect(joining(" "));
  }

  private static Stream<Integer> numbers(String column) {
    return Stream.of(column.split(" ", -1))
        .filter(number -> !number.isEmpty())
        .map(Integer::valueOf);
  }
}
