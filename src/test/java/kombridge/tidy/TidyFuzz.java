package kombridge.tidy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import kombridge.mime.Mail;
import kombridge.rig.Mails;
import kombridge.rig.Repeats;
import kombridge.wording.Wording;

/**
 * The input is a parent, a tilde and a reply. A line of the reply that has a section sign is the
 * author's own, since the parent has none, and so it stays.
 */
public final class TidyFuzz {
  private TidyFuzz() {}

  public static void fuzzerTestOneInput(byte[] data) {
    String[] halves = (new String(Repeats.expand(data), UTF_8) + "~").split("~", 2);
    Mail reply = Mails.read(Mails.mail("Re: Meeting", Mails.utf8(halves[1]), Replies.ANN));
    List<Ancestor> parent = List.of(Replies.ancestor(7, halves[0].replace("§", ""), Replies.ANN));
    Tidier.tidy(reply, new Tidier.Context(parent, Map.of(), Map.of(), Wording.ENGLISH))
        .ifPresent(tidy -> assertThat(signs(tidy.body())).isEqualTo(signs(reply.body())));
  }

  private static long signs(String body) {
    return body.chars().filter(c -> c == '§').count();
  }
}
