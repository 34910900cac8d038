package kombridge.mirror;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ListAddressTest {
  private static final ListAddress DEV = ListAddress.of("Dev@lists.example.net");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "dev-bounces@lists.example.net",
        "DEV-bounces+dev=kom.example.org@lists.example.net",
        "dev+bounces-12-dev=kom.example.org@lists.example.net",
        "dev+bncBAABB@lists.example.net",
        "dev-return-12-dev=kom.example.org@lists.example.net",
        "dev-owner@bounce.lists.example.net",
        "bounce+dev==a==kom.example.org==dev@lists.example.net",
        "owner-dev@lists.example.net",
        "mailman-bounces@lists.example.net"
      })
  void eachListManagersEnvelopeSenderIsTheLists(String sender) {
    assertThat(DEV.sent(sender)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "joe@lists.example.net",
        "dev-announce-bounces@lists.example.net",
        "devil@lists.example.net",
        "dev-bounces@example.net",
        "dev-bounces@badlists.example.net",
        "dev-bounces@lists.example.net.example.com"
      })
  void aNeighbourIsNotTheList(String address) {
    assertThat(DEV.sent(address)).isFalse();
    assertThat(DEV.owns(address)).isFalse();
  }

  @Test
  void anotherAddressForCommandsBringsItsNameAndDomain() {
    ListAddress both = DEV.alsoAt("ml+subscribe@old.example.org");
    assertThat(both.isService("ml+confsub-1@old.example.org")).isTrue();
    assertThat(both.isService("joe@old.example.org")).isFalse();
    assertThat(both.isService("dev@lists.example.net")).isFalse();
  }
}
