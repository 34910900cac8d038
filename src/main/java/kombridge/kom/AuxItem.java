package kombridge.kom;

import java.util.List;

/** An aux-item. Its number and creator are zero until the server has it. */
public record AuxItem(int number, int tag, ConfNo creator, Bytes data) {
  /** lyskomd silently cuts longer data. */
  public static final int MAX_BYTES = 16_384;

  /** lyskomd silently drops further items in one call. */
  public static final int MAX_PER_CALL = 128;

  public static AuxItem of(AuxTag tag, Bytes data) {
    return new AuxItem(0, tag.number(), ConfNo.NONE, data);
  }

  public static AuxItem of(AuxTag tag, String text) {
    return of(tag, Bytes.of(text));
  }

  public boolean is(AuxTag wanted) {
    return tag == wanted.number();
  }

  /** The data of those items that have the tag, in order. */
  public static List<String> texts(List<AuxItem> items, AuxTag tag) {
    return items.stream().filter(item -> item.is(tag)).map(item -> item.data().text()).toList();
  }
}
