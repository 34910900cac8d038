package kombridge.mime;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Set;
import org.apache.poi.hmef.CompressedRTF;
import org.apache.poi.hsmf.datatypes.Types;

/**
 * Walks a {@code winmail.dat} before POI does, and pays for what POI will allocate. POI makes an
 * object of every value, trusts each length, and unpacks compressed RTF without a limit.
 */
final class TnefFrames {
  /** An attribute has a level, an ID and a length before its data, and a sum after. */
  static final int FRAME = 11;

  private static final int SIGNATURE_AND_KEY = 6;
  private static final int BYTES_FOR_A_VALUE = 100;

  /** The attributes that hold the MAPI properties of the mail and of an attachment. */
  private static final Set<Integer> PROPERTY_LISTS = Set.of(0x9003, 0x9005);

  private static final Set<Integer> VARIABLE_TYPES = Set.of(0x0d, 0x1e, 0x1f, 0x102);
  private static final int MULTIVALUED = 0x1000;
  private static final int FIRST_NAMED = 0x8000;
  private static final int GUID = 16;
  private static final int COMPRESSED_RTF = 0x1009;

  private TnefFrames() {}

  /**
   * Where the last whole attribute ends. POI gives up on everything if what follows is damaged.
   * Properties that claim more bytes than they have throw, as they would in POI.
   */
  static int soundLength(byte[] data, Budget budget) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(data).order(ByteOrder.LITTLE_ENDIAN);
    int end = Math.min(SIGNATURE_AND_KEY, data.length);
    while (data.length - end >= FRAME && (data[end] == 1 || data[end] == 2)) {
      long length = Integer.toUnsignedLong(bytes.getInt(end + 5));
      if (end + FRAME + length > data.length) {
        break;
      }
      budget.unpack(BYTES_FOR_A_VALUE);
      if (PROPERTY_LISTS.contains(Short.toUnsignedInt(bytes.getShort(end + 1)))) {
        payForProperties(bytes.slice(end + 9, (int) length).order(bytes.order()), budget);
      }
      end += FRAME + (int) length;
    }
    return end;
  }

  private static void payForProperties(ByteBuffer list, Budget budget) throws IOException {
    for (int count = list.getInt(); count > 0; count--) {
      int flaggedType = Short.toUnsignedInt(list.getShort());
      int type = flaggedType & ~MULTIVALUED;
      int id = Short.toUnsignedInt(list.getShort());
      budget.unpack(BYTES_FOR_A_VALUE);
      if (id >= FIRST_NAMED) {
        take(list, GUID);
        boolean numbered = list.getInt() == 0;
        take(list, numbered ? Integer.BYTES : list.getInt());
      }
      boolean variable = VARIABLE_TYPES.contains(type);
      for (int values = variable || type != flaggedType ? list.getInt() : 1; values > 0; values--) {
        budget.unpack(BYTES_FOR_A_VALUE);
        ByteBuffer value = take(list, variable ? list.getInt() : fixedLength(type));
        if (id == COMPRESSED_RTF) {
          payForRtf(value, budget);
        }
      }
    }
  }

  private static int fixedLength(int type) throws IOException {
    Types.MAPIType known = Types.getById(type);
    if (known == null || !known.isFixedLength()) {
      throw new IOException("a property has the unknown type " + type);
    }
    return known.getLength();
  }

  /** The next bytes. Values are padded to a multiple of four. */
  private static ByteBuffer take(ByteBuffer list, int length) {
    ByteBuffer value = list.slice(list.position(), length);
    list.position(Math.min(list.limit(), list.position() + length + (-length & 3)));
    return value;
  }

  private static void payForRtf(ByteBuffer value, Budget budget) throws IOException {
    new CompressedRTF()
        .decompress(
            new ByteArrayInputStream(value.array(), value.arrayOffset(), value.limit()),
            new OutputStream() {
              @Override
              public void write(int unpacked) {
                budget.unpack(1);
                budget.work(4);
              }
            });
  }
}
