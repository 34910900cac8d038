package kombridge.rig;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import kombridge.kom.AuxTag;
import kombridge.kom.Bytes;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;

/** A text, as a client reads it. */
public record Text(TextNo no, TextStat stat, Bytes content) {
  public String type() {
    return stat.firstAux(AuxTag.CONTENT_TYPE).orElse("text/plain");
  }

  public String subject() {
    return decode(content.toArray()).split("\n", 2)[0];
  }

  public String body() {
    return decode(data());
  }

  public byte[] data() {
    byte[] all = content.toArray();
    return Arrays.copyOfRange(all, new String(all, ISO_8859_1).indexOf('\n') + 1, all.length);
  }

  public List<String> aux(AuxTag tag) {
    return stat.aux(tag);
  }

  public List<ConfNo> recipients() {
    return stat.recipients();
  }

  public List<TextNo> parents() {
    return stat.parents();
  }

  public boolean isPart() {
    return !aux(AuxTag.MX_MIME_BELONGS_TO).isEmpty();
  }

  private String decode(byte[] bytes) {
    return new String(
        bytes,
        type().contains("charset=")
            ? Charset.forName(type().replaceFirst(".*charset=", ""))
            : ISO_8859_1);
  }

  @Override
  public String toString() {
    return no + " " + subject();
  }
}
