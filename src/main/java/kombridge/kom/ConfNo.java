package kombridge.kom;

import java.util.Optional;
import java.util.regex.Pattern;

/** The number of a conference. A person has the number of their letterbox. */
public record ConfNo(int value) {
  private static final Pattern DIGITS = Pattern.compile("[1-9][0-9]{0,4}");

  /** The author of an anonymous text, and the value of a field that names no conference. */
  public static final ConfNo NONE = new ConfNo(0);

  /** The protocol has 16 bits for the number, and lyskomd drops any further ones. */
  public static final int MAX = 65_535;

  /** Reads a decimal conference number; empty for anything else, zero included. */
  public static Optional<ConfNo> parse(String digits) {
    return Optional.of(digits)
        .filter(d -> DIGITS.matcher(d).matches())
        .map(Integer::parseInt)
        .filter(n -> n <= MAX)
        .map(ConfNo::new);
  }

  @Override
  public String toString() {
    return Integer.toString(value);
  }
}
