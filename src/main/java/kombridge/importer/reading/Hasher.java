package kombridge.importer.reading;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.HexFormat;
import kombridge.mime.Content;
import kombridge.store.Stamps;

/** A SHA-256 of a sequence of values, cut to 128 bits. */
public final class Hasher {
  private final MessageDigest sha = Stamps.sha256();

  public Hasher add(byte[] data) {
    sha.update(ByteBuffer.allocate(Integer.BYTES).putInt(data.length).array());
    sha.update(data);
    return this;
  }

  public Hasher add(String text) {
    return add(text.getBytes(UTF_8));
  }

  /**
   * Leaves out carriage returns, which SMTP has where a pipe has none.
   *
   * @param withoutSpace whether to leave out all white space, which mail servers and archives
   *     change
   */
  Hasher add(Content content, boolean withoutSpace) throws IOException {
    try (InputStream in = content.open()) {
      byte[] block = new byte[(int) Math.min(content.size() + 1, 8192)];
      for (int count = in.read(block); count >= 0; count = in.read(block)) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
          if (block[i] != '\r'
              && !(withoutSpace && (block[i] == ' ' || block[i] == '\n' || block[i] == '\t'))) {
            block[kept++] = block[i];
          }
        }
        sha.update(block, 0, kept);
      }
    }
    return add("");
  }

  public String finish() {
    return HexFormat.of().formatHex(sha.digest(), 0, 16);
  }
}
