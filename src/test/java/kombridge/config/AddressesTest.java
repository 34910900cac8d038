package kombridge.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.IDN;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressesTest {
  @ParameterizedTest
  @CsvSource({
    "fußball.example, xn--fuball-cta.example, fußball.example",
    "FUẞBALL.Example, xn--fuball-cta.example, fußball.example",
    "Faß。de, xn--fa-hia.de, faß.de",
    "βόλος.com, xn--nxasmm1c.com, βόλος.com",
    "ΒΌΛΟΣ.com, xn--nxasmq6b.com, βόλοσ.com",
    "räksmörgås.se, xn--rksmrgs-5wao1o.se, räksmörgås.se"
  })
  void anInternationalDomainStaysTheSameDomain(String typed, String ascii, String shown) {
    assertThat(Addresses.mailbox("ann@" + typed)).contains("ann@" + ascii);
    assertThat(Addresses.comparable("Ann@" + typed)).isEqualTo("ann@" + ascii);
    assertThat(Addresses.inUnicode("ann@" + ascii)).isEqualTo("ann@" + shown);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a\u200db.example", "a\u200cb.example", "ß ß.example", "ß..example"})
  void aDomainThatCannotBeConvertedSafelyIsRefused(String typed) {
    assertThat(Addresses.domain(typed)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"bücher-über-öl", "ü", "他们为什么不说中文", "почемужеонинеговорят", "3年b組金八先生"})
  void punycodeIsThatOfTheJdk(String label) {
    assertThat("xn--" + Punycode.encode(label)).isEqualTo(IDN.toASCII(label));
    assertThat(Punycode.decode(Punycode.encode(label))).isEqualTo(label);
  }

  @ParameterizedTest
  @ValueSource(strings = {"xn--", "xn--99999999999999999999999", "xn--a_b", "xn--abc-", ""})
  void whatIsNoPunycodeIsShownAsItIs(String label) {
    assertThat(Addresses.inUnicode("ann@" + label)).isEqualTo("ann@" + label);
  }
}
