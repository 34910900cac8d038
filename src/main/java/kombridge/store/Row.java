package kombridge.store;

import static java.util.Objects.requireNonNullElse;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;

/** The columns of one result row, read from the left. */
final class Row {
  /** Reads one value from a row. */
  interface Reader<T> {
    T read(Row row) throws SQLException;
  }

  private final ResultSet result;
  private int column;

  Row(ResultSet result) {
    this.result = result;
  }

  long number() throws SQLException {
    return result.getLong(++column);
  }

  Optional<Long> optionalNumber() throws SQLException {
    long number = number();
    return result.wasNull() ? Optional.empty() : Optional.of(number);
  }

  int count() throws SQLException {
    return result.getInt(++column);
  }

  double real() throws SQLException {
    return result.getDouble(++column);
  }

  boolean flag() throws SQLException {
    return count() != 0;
  }

  /** NULL is the empty string. */
  String text() throws SQLException {
    return requireNonNullElse(result.getString(++column), "");
  }

  byte[] bytes() throws SQLException {
    return requireNonNullElse(result.getBytes(++column), new byte[0]);
  }

  /** Every column, as an argument for another statement. */
  Object[] all() throws SQLException {
    Object[] values = new Object[result.getMetaData().getColumnCount()];
    for (int i = 0; i < values.length; i++) {
      values[i] = Optional.ofNullable(result.getObject(i + 1));
    }
    return values;
  }

  Instant time() throws SQLException {
    return Instant.ofEpochMilli(number());
  }

  ConfNo confNo() throws SQLException {
    return new ConfNo(count());
  }

  /** Numbers with spaces between them. */
  List<ConfNo> confNos() throws SQLException {
    return Stream.of(text().split(" ", -1))
        .flatMap(number -> ConfNo.parse(number).stream())
        .toList();
  }

  TextNo textNo() throws SQLException {
    return new TextNo(count());
  }

  Optional<TextNo> optionalTextNo() throws SQLException {
    return Optional.of(textNo()).filter(text -> text.value() != 0);
  }

  <E extends Enum<E>> E constant(Class<E> type) throws SQLException {
    return Enum.valueOf(type, text());
  }
}
