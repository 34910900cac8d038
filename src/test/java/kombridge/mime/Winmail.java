package kombridge.mime;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.Stream;
import kombridge.rig.Mails;

/** Builds a {@code winmail.dat}, as MS-OXTNEF describes it. */
final class Winmail {
  static final int MESSAGE = 1;
  static final int ATTACHMENT = 2;
  private static final int PROPERTIES = 0x69003;
  private static final int BINARY = 0x102;

  private Winmail() {}

  /** As a part of a mail. */
  static String winmail(byte[]... attributes) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    all.writeBytes(bytes(6).putInt(0x223e9f78).array());
    Stream.of(attributes).forEach(all::writeBytes);
    return Mails.file("application/ms-tnef", "winmail.dat", all.toByteArray());
  }

  static byte[] attribute(int level, int id, byte[] data) {
    return bytes(data.length + 11)
        .put((byte) level)
        .putInt(id)
        .putInt(data.length)
        .put(data)
        .array();
  }

  /** A list of one property with one value, padded to four bytes. */
  static byte[] property(int type, int id, byte[] value) {
    return bytes(16 + (value.length + 3) / 4 * 4)
        .putInt(1)
        .putShort((short) type)
        .putShort((short) id)
        .putInt(1)
        .putInt(value.length)
        .put(value)
        .array();
  }

  static String withProperties(byte[] list) {
    return winmail(attribute(MESSAGE, PROPERTIES, list));
  }

  static String withHtml(byte[] html) {
    return withProperties(property(BINARY, 0x1013, html));
  }

  /**
   * The magic is "MELA" for plain RTF, and "LZFu" for compressed, which unpacks eightfold at most.
   */
  static String withRtf(String magic, byte[] rtf) {
    byte[] value =
        bytes(16 + rtf.length)
            .putInt(rtf.length + 12)
            .putInt(magic.equals("LZFu") ? 8 * rtf.length : rtf.length)
            .put(Mails.bytes(magic))
            .putInt(0)
            .put(rtf)
            .array();
    return withProperties(property(BINARY, 0x1009, value));
  }

  static ByteBuffer bytes(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }
}
