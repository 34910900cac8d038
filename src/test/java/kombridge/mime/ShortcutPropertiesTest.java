package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** The commonest values skip their parser. A space before a value sends it the long way. */
class ShortcutPropertiesTest {
  @Property(tries = 1000, seed = "5322")
  void aPlainMailboxIsReadAsAnyOther(
      @ForAll("words") String name, @ForAll("words") String local, @ForAll("words") String domain) {
    String address = local + "@" + domain;
    for (String field : new String[] {address, name + " <" + address + ">"}) {
      assertThat(AddressParser.parse(field)).isEqualTo(AddressParser.parse(" " + field));
    }
  }

  @Property(tries = 1000, seed = "5322")
  void aPlainMessageIdIsReadAsAnyOther(
      @ForAll("words") String left, @ForAll("words") String right) {
    String id = "<" + left + "@" + right + ">";
    assertThat(MessageIds.parse(id)).isEqualTo(MessageIds.parse(" " + id));
  }

  @Property(tries = 1000, seed = "5322")
  void plainAsciiIsDecodedAsUnderAnyOtherWesternLabel(@ForAll("words") String text) {
    byte[] data = text.getBytes(ISO_8859_1);
    assertThat(Charsets.decode(data, "iso-8859-1")).isEqualTo(Charsets.decode(data, "latin1"));
  }

  @Provide
  Arbitrary<String> words() {
    Arbitrary<String> plain = Arbitraries.of("Joe", "at", "7", ".", "-", "_", "+", " ");
    Arbitrary<String> odd =
        Arbitraries.of(
            "'", "\"", "(x)", ",", "=", "=?utf-8?Q?=C3=A5?=", "å", "a\0a\0a\0a\0", "\u001b$B");
    return Arbitraries.oneOf(plain, plain, plain, plain, odd)
        .list()
        .ofMaxSize(4)
        .map(pieces -> String.join("", pieces));
  }
}
