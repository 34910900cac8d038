package kombridge.importer.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Cuts a body into pieces that fit in texts: between lines, else between words or characters. */
final class BodyPieces {
  private BodyPieces() {}

  /**
   * The body is in UTF-8 or, if not {@code utf8}, is taken to have a byte for each character.
   *
   * @param exact whether a piece keeps the line feed that ends it, so that they add up to the body
   */
  static List<byte[]> cut(byte[] body, int room, boolean utf8, boolean exact) {
    List<byte[]> pieces = new ArrayList<>();
    int from = 0;
    while (body.length - from > room) {
      int lineFeed = last(body, '\n', from, from + room - (exact ? 1 : 0));
      int end = lineFeed > from ? lineFeed : last(body, ' ', from, from + room - 1) + 1;
      if (end <= from + 1 && lineFeed <= from) {
        end = from + room;
        while (utf8 && (body[end] & 0xc0) == 0x80) {
          end--;
        }
      }
      int next = end == lineFeed ? end + 1 : end;
      pieces.add(Arrays.copyOfRange(body, from, exact ? next : end));
      from = next;
    }
    pieces.add(Arrays.copyOfRange(body, from, body.length));
    return pieces;
  }

  private static int last(byte[] body, char wanted, int from, int through) {
    int at = through;
    while (at > from && body[at] != wanted) {
      at--;
    }
    return at;
  }
}
