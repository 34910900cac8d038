package kombridge.mime;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** The content of an outgoing mail or part: its Content headers, an empty line, and 7-bit data. */
public interface Body {
  void writeTo(OutputStream out) throws IOException;

  /** UTF-8 plain text. */
  static Body text(String text) {
    return out -> SevenBit.writeText(Plain.text(text) + "\n", out);
  }

  /** A file to be saved, or shown if it is a picture. */
  static Body file(ContentField type, String name, Content data) {
    return out -> SevenBit.writeFile(type, Entity.baseName(name), data, out);
  }

  static Body mixed(List<Body> parts) {
    return out -> SevenBit.writeMultipart(ContentField.parse("multipart/mixed"), parts, out);
  }

  /** Another mail, whole, as a part. */
  static Body enclosing(Entity mail) {
    return of(
        new Entity(
            Headers.NONE, ContentField.parse("message/rfc822"), mail.body(), List.of(mail), false));
  }

  /** The content of another mail, with its structure. Only its Content headers come along. */
  static Body of(Entity entity) {
    return out -> SevenBit.writeEntity(entity, false, out);
  }
}
