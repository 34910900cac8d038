package kombridge.blame;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SameRefusalTest {
  private static final Map<String, String> QUEUE_IDS =
      Map.of(
          "ann", "4Xy7Qz", "bo", "ABCDEF", "cia", "o65sm253pga.71", "user", "xKqTw", "eva", "550");

  private static Map<String, String> refusals(String form) {
    return QUEUE_IDS.keySet().stream()
        .collect(
            toMap(
                name -> name + "@" + name + ".example",
                name -> form.replace("NAME", name).replace("QUEUE", QUEUE_IDS.get(name))));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "550 no",
        "550 5.1.1 <NAME@NAME.example>: Recipient address rejected: User unknown",
        "550 5.1.1 NAME... User unknown",
        "550 no such domain as NAME.example.",
        "550 5.2.2 mailbox full (id=QUEUE) [QUEUE] QUEUE - gsmtp"
      })
  void addressesAndQueueIdsMakeNoDifference(String form) {
    assertThat(SameRefusal.among(refusals(form))).hasSize(5);
  }

  @Test
  void fourAreNotMany() {
    for (String other : List.of("550 5.1.1 moved", "551 5.1.1 unknown", "550 5.1.2 unknown")) {
      Map<String, String> refusals = new HashMap<>(refusals("550 5.1.1 unknown"));
      refusals.put("bo@bo.example", other);
      assertThat(SameRefusal.among(refusals)).isEmpty();
    }
  }

  @Test
  void aRecipientWithOtherWordsIsJudgedByThem() {
    Map<String, String> refusals = new HashMap<>(refusals("550 5.1.1 unknown"));
    refusals.put("full@example.com", "552 5.2.2 mailbox full");
    assertThat(SameRefusal.among(refusals)).hasSize(5).doesNotContain("full@example.com");
  }
}
