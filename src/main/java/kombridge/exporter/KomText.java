package kombridge.exporter;

import java.util.Arrays;
import java.util.Set;
import kombridge.kom.AuxTag;
import kombridge.kom.Bytes;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.mime.Charsets;
import kombridge.mime.ContentField;
import kombridge.mime.Plain;

/**
 * A text as the server has it.
 *
 * @param authorName for an imported mail, its sender's
 */
public record KomText(TextNo number, TextStat stat, String authorName, Bytes content) {
  private static final Set<String> PLAIN =
      Set.of("", "text/plain", "text/x-kom-basic", "x-kom/basic", "x-kom/text");

  /** The type as it is written, on one line; empty for an untyped text. */
  String writtenType() {
    return Plain.line(stat.firstAux(AuxTag.CONTENT_TYPE).orElse(""));
  }

  ContentField type() {
    return ContentField.parse(writtenType());
  }

  boolean isPlain() {
    return PLAIN.contains(type().value());
  }

  boolean isUserArea() {
    return type().value().equals("x-kom/user-area");
  }

  public String subject() {
    byte[] bytes = content.toArray();
    return Plain.line(decode(Arrays.copyOf(bytes, subjectEnd(bytes))));
  }

  /** All that follows the subject line. */
  byte[] data() {
    byte[] bytes = content.toArray();
    return Arrays.copyOfRange(bytes, Math.min(subjectEnd(bytes) + 1, bytes.length), bytes.length);
  }

  String body() {
    return Plain.text(decode(data())).stripTrailing();
  }

  private String decode(byte[] bytes) {
    return Charsets.decode(bytes, type().charset().isEmpty() ? "iso-8859-1" : type().charset());
  }

  private static int subjectEnd(byte[] bytes) {
    int end = 0;
    while (end < bytes.length && bytes[end] != '\n') {
      end++;
    }
    return end;
  }
}
