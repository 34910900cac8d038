package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import kombridge.rig.Mails;

/** Any bytes can be split, and any mail that is quoted as mboxrd does comes back the same. */
public final class MboxFuzz {
  private MboxFuzz() {}

  public static void fuzzerTestOneInput(byte[] data) throws IOException {
    assertThat(String.join("", split(data)).length()).isLessThanOrEqualTo(data.length);
    String mail = "Subject: x\n\n" + new String(data, ISO_8859_1) + "\n";
    String quoted =
        "From a@b Tue Mar  3 10:20:30 2026\n" + mail.replaceAll("\n(>*From )", "\n>$1") + "\n";
    if (!mail.contains(">".repeat(1000))) {
      assertThat(split(Mails.bytes(quoted + quoted))).containsExactly(mail, mail);
    }
  }

  private static List<String> split(byte[] data) throws IOException {
    List<String> mails = new ArrayList<>();
    Mbox mbox = new Mbox(new ByteArrayInputStream(data));
    for (Optional<Mbox.Item> item = mbox.next(); item.isPresent(); item = mbox.next()) {
      mails.add(new String(item.get().content().readAllBytes(), ISO_8859_1));
    }
    return mails;
  }
}
