package kombridge.kom;

import static java.util.stream.Collectors.joining;

import java.net.ProtocolException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/**
 * One line from the server, read from the left. A token of the wrong kind, or too few of them, is a
 * {@link ProtocolException}. Tokens that are left over do no harm, since a newer server may add
 * some.
 */
public final class Tokens {
  /** Reads one value. */
  public interface Decoder<T> {
    T read(Tokens in) throws ProtocolException;
  }

  private final List<Object> tokens;
  private final boolean cut;
  private int position;

  /** With {@code cut}, the tokens are only the start of the line. */
  Tokens(List<Object> tokens, boolean cut) {
    this.cut = cut;
    this.tokens = tokens;
  }

  public int number() throws ProtocolException {
    return number(word());
  }

  static int number(String word) throws ProtocolException {
    try {
      return Integer.parseUnsignedInt(word);
    } catch (NumberFormatException e) {
      throw new ProtocolException("lyskomd sent '" + word + "' in place of a number");
    }
  }

  public TextNo textNo() throws ProtocolException {
    return new TextNo(number());
  }

  public ConfNo confNo() throws ProtocolException {
    return new ConfNo(number());
  }

  public Bytes string() throws ProtocolException {
    if (next() instanceof Bytes string) {
      return string;
    }
    throw new ProtocolException("lyskomd sent a word in place of a string");
  }

  String word() throws ProtocolException {
    if (next() instanceof String word) {
      return word;
    }
    throw new ProtocolException("lyskomd sent a string in place of a word");
  }

  /** Reads a bit string of any length; bits that it lacks are off. */
  BitSet bits() throws ProtocolException {
    String word = word();
    BitSet bits = new BitSet();
    for (int i = 0; i < word.length(); i++) {
      bits.set(i, word.charAt(i) == '1');
    }
    return bits;
  }

  /** Reads a time, on a connection that has asked for UTC. */
  Instant time() throws ProtocolException {
    int second = number();
    int minute = number();
    int hour = number();
    int day = number();
    int month = number();
    int year = number();
    skip(3);
    try {
      return LocalDateTime.of(1900 + year, month + 1, day, hour, minute)
          .plusSeconds(second)
          .toInstant(ZoneOffset.UTC);
    } catch (DateTimeException e) {
      throw new ProtocolException("lyskomd sent an impossible time: " + e.getMessage());
    }
  }

  /** Reads an array. One that is sent as its length alone is empty. */
  <T> List<T> array(Decoder<T> element) throws ProtocolException {
    int count = number();
    if (word().equals("*")) {
      return List.of();
    }
    List<T> elements = new ArrayList<>();
    while (elements.size() < count) {
      elements.add(element.read(this));
    }
    if (!word().equals("}")) {
      throw new ProtocolException("lyskomd sent an array of the wrong length");
    }
    return Collections.unmodifiableList(elements);
  }

  void skip(int count) {
    position += count;
  }

  private Object next() throws ProtocolException {
    if (position >= tokens.size()) {
      throw new ProtocolException(
          cut ? "lyskomd's reply is too large to be read" : "lyskomd sent too short a reply");
    }
    return tokens.get(position++);
  }

  @Override
  public String toString() {
    return tokens.stream().limit(12).map(Object::toString).collect(joining(" "));
  }
}
