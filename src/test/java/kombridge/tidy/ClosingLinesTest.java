package kombridge.tidy;

import static kombridge.tidy.Replies.ANN;
import static kombridge.tidy.Replies.GMAIL;
import static kombridge.tidy.Replies.PARENT;
import static kombridge.tidy.Replies.ancestor;
import static kombridge.tidy.Replies.quoted;
import static kombridge.tidy.Replies.tidy;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import kombridge.kom.TextNo;
import org.junit.jupiter.api.Test;

class ClosingLinesTest {
  private static final String SIGNATURE = "\n\nAnn Smith\nExample Ltd\nPhone 013-28 10 00";
  private static final List<Ancestor> THREAD =
      List.of(
          ancestor(7, PARENT),
          ancestor(5, "When do we meet?" + SIGNATURE + "\n[Quote of text 4]", ANN));

  @Test
  void aSignatureThatTheAuthorsEarlierTextEndsWithIsNamed() {
    Tidier.Result alone = tidy("Agreed." + SIGNATURE, THREAD, ANN);
    assertThat(alone.body()).isEqualTo("Agreed.\n[Left out: the closing lines of text 5]");
    assertThat(alone.reliedOn()).containsExactly(new TextNo(5));
    assertThat(tidy("Agreed." + SIGNATURE + "\n\n" + GMAIL + quoted(PARENT), THREAD, ANN).body())
        .isEqualTo("Agreed.\n[Quote of text 7. Left out: the closing lines of text 5]");
  }

  @Test
  void itStaysIfItIsChangedShortNotLastAllThereIsOrAnotherAuthors() {
    for (String body :
        List.of(
            "Agreed." + SIGNATURE.replace("10 00", "10 01"),
            "Agreed." + SIGNATURE.replace("Ann Smith\n", ""),
            "Agreed." + SIGNATURE + "\n\nPS: Bring cake.",
            "Ask" + SIGNATURE.substring(1),
            SIGNATURE.strip())) {
      assertThat(tidy(body, THREAD, ANN).body()).isEqualTo(body);
    }
    assertThat(tidy("Agreed." + SIGNATURE, THREAD).body()).isEqualTo("Agreed." + SIGNATURE);
  }
}
