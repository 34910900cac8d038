package kombridge.kom;

import java.util.Optional;

/** The global number of a text. The server never uses one again, not even after a crash. */
public record TextNo(int value) {
  /** Reads a decimal text number; empty for anything else, zero included. */
  public static Optional<TextNo> parse(String digits) {
    return digits.matches("[1-9][0-9]{0,8}")
        ? Optional.of(new TextNo(Integer.parseInt(digits)))
        : Optional.empty();
  }

  @Override
  public String toString() {
    return Integer.toString(value);
  }
}
