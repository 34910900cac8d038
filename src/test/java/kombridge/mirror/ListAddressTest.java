package kombridge.mirror;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import kombridge.wording.Table;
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
        "dev-bounces~dev=kom.example.org@lists.example.net",
        "dev-digest-return-@lists.example.net",
        "dev-discard-12@lists.example.net",
        "bounce+11+22+33+44@lists.example.net",
        "bounce-dev=dev=kom.example.org@lists.example.net",
        "owner-dev*dev**kom*-example*-org@lists.example.net",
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
        "bounce-dev-announce=dev=kom.example.org@lists.example.net",
        "bounce+11+22+33+44@groups.io",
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
  void aSubgroupAtGroupsIoSendsFromTheServicesOwnDomain() {
    ListAddress group = ListAddress.of("dev@club.groups.io");
    assertThat(group.sent("bounce+11+22+33+44@groups.io")).isTrue();
    assertThat(group.usesPlus("bounce+11+22+33+44@groups.io")).isTrue();
    assertThat(group.sent("dev+owner@groups.io")).isFalse();
  }

  @Test
  void ezmlmsDigestListIsPartOfTheList() {
    assertThat(DEV.isService("dev-digest-sc.1.abc-dev=kom.example.org@lists.example.net")).isTrue();
    assertThat(ListAddress.owning("dev-digest-help@lists.example.net")).isEqualTo(DEV);
  }

  @Test
  void everyColumnOfTheTableIsOneThatIsRead() {
    String signs =
        Stream.of(ListNotice.Kind.values()).map(Enum::name).collect(joining("|", "(", ")"))
            + "[.](to|subject|body|answer)";
    assertThat(Table.read(ListManager.class, "managers").keySet())
        .filteredOn(key -> !key.equals("rows"))
        .allMatch(
            key ->
                key.matches(
                    "(?i)\\w+[.](service|people|site|envelope|notices|alias|wrapper-id|host|mark|"
                        + "unnamed-hold|request|commands|guess|reads-body|"
                        + signs
                        + ")"));
    assertThat(ListManager.ALL)
        .hasSize(10)
        .allSatisfy(manager -> assertThat(manager.request() + manager.commands()).isNotEmpty());
  }

  @Test
  void anotherAddressForCommandsBringsItsNameAndDomain() {
    ListAddress both = DEV.alsoAt("ml+subscribe@old.example.org");
    assertThat(both.isService("ml+confsub-1@old.example.org")).isTrue();
    assertThat(both.isService("joe@old.example.org")).isFalse();
    assertThat(both.isService("dev@lists.example.net")).isFalse();
  }
}
