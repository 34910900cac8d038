package kombridge.mime;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubjectsTest {
  @ParameterizedTest
  @CsvSource({
    "plan, Re: plan",
    "RE: Sv: AW:plan, Re: plan",
    "[dev]  Re: [dev] plan, Re: [dev] plan",
    "Re[2]: [dev] [PATCH 1/2] fix: a [b], Re: [dev] [PATCH 1/2] fix: a [b]",
    "Results: none, Re: Results: none"
  })
  void aReplyHasOneReAndKeepsItsTags(String subject, String reply) {
    assertThat(Subjects.reply(subject)).isEqualTo(reply);
  }
}
