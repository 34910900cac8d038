package kombridge.lists;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

@SuppressWarnings("deprecation")
class OrderTest {
  @Test
  void aVerbThatTheReleasedTypeLacksIsNoOrder() {
    assertThat(Order.parse("release M7")).contains(new Order(Order.Verb.RELEASE, "M7", "", ""));
    assertThat(Order.parse("reject M7 off topic")).isEmpty();
    assertThat(Order.parse("manage club")).isEmpty();
  }
}
