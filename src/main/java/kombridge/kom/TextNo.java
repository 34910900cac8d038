package kombridge.kom;

import java.util.Optional;
import java.util.regex.Pattern;

/** The global number of a text. The server never uses one again, not even after a crash. */
public record TextNo(int value) {
  private static final Pattern DIGITS = Pattern.compile("[1-9][0-9]{0,8}");

  /** Reads a decimal text number; empty for anything else, zero included. */
  public static Optional<TextNo> parse(String digits) {
    return DIGITS.matcher(digits).matches()
        ? Optional.of(new TextNo(Integer.parseInt(digits)))
        : Optional.empty();
  }

  @Override
  public String toString() {
    return Integer.toString(value);
  }
}
