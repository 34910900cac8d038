package kombridge.kom;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An immutable Protocol A string. The protocol gives it no character set. */
public final class Bytes {
  private final byte[] data;

  Bytes(byte[] data) {
    this.data = data;
  }

  public static Bytes copyOf(byte[] data) {
    return new Bytes(data.clone());
  }

  /** Encodes as Latin-1 where that can spell the text and reads back the same, else as UTF-8. */
  public static Bytes of(String text) {
    Bytes narrow = latin1(text);
    return narrow.text().equals(text) ? narrow : new Bytes(text.getBytes(UTF_8));
  }

  /** Encodes as Latin-1, with a question mark for any other character. */
  public static Bytes latin1(String text) {
    return new Bytes(text.getBytes(ISO_8859_1));
  }

  /** Decodes as UTF-8 where the bytes are valid as that, else as Latin-1, as httpkom does. */
  public String text() {
    String wide = new String(data, UTF_8);
    return wide.indexOf('\ufffd') < 0 || Arrays.equals(wide.getBytes(UTF_8), data)
        ? wide
        : new String(data, ISO_8859_1);
  }

  public int length() {
    return data.length;
  }

  public byte[] toArray() {
    return data.clone();
  }

  void writeTo(ByteArrayOutputStream out) {
    out.writeBytes(data);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Bytes that && Arrays.equals(data, that.data);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(data);
  }

  @Override
  public String toString() {
    return text();
  }
}
