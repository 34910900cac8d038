package kombridge.mime;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import kombridge.rig.Mails;
import kombridge.rig.Repeats;

/** The fuzz targets for what a part can hold. No part hides the mail's own words, or fails it. */
public final class PartFuzz {
  private PartFuzz() {}

  public static final class HtmlFuzz {
    private HtmlFuzz() {}

    public static void fuzzerTestOneInput(byte[] data) {
      read(inline("text/html", data));
      read(inline("text/enriched", data));
    }

    private static String inline(String type, byte[] data) {
      return Mails.file(type, "", Repeats.expand(data))
          .replace("attachment; filename=\"\"", "inline");
    }
  }

  public static final class RtfFuzz {
    private RtfFuzz() {}

    public static void fuzzerTestOneInput(byte[] data) {
      read(Winmail.withRtf("MELA", Repeats.expand(data)));
    }
  }

  public static final class TnefFuzz {
    private TnefFuzz() {}

    public static void fuzzerTestOneInput(byte[] data) {
      byte[] expanded = Repeats.expand(data);
      read(Winmail.winmail(expanded));
      read(Winmail.withProperties(expanded));
      read(Winmail.withRtf("LZFu", expanded));
    }
  }

  /** Also opaque S/MIME. */
  public static final class PgpFuzz {
    private PgpFuzz() {}

    public static void fuzzerTestOneInput(byte[] data) {
      for (String type : List.of("application/pgp", "application/pkcs7-mime")) {
        read(Mails.file(type, "signed", Repeats.expand(data)));
      }
    }
  }

  private static void read(String part) {
    assertThat(Mails.read(Mails.mixed("fuzz", List.of(part))).body()).startsWith("See the files.");
  }
}
