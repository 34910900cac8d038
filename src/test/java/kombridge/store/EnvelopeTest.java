package kombridge.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnvelopeTest {
  private static Envelope stored(Envelope.Kind kind, String column) {
    return new Envelope(kind, "", List.of(), column, false);
  }

  @Test
  void theStoredTextIsARequestOrAPlaceByTheKindOfMail() {
    assertThat(stored(Envelope.Kind.MAIL, "").detail()).isEmpty();
    assertThat(stored(Envelope.Kind.ARCHIVE, "17").place()).contains(new Envelope.Place(17, 0));
    assertThat(stored(Envelope.Kind.FORWARDED, "17.2").place()).contains(new Envelope.Place(17, 2));
    assertThat(stored(Envelope.Kind.REQUEST, "17").place()).isEmpty();
    assertThat(stored(Envelope.Kind.REQUEST, "confirm-1f").asked().map(Envelope.Asked::name))
        .contains("confirm");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "17", "17.2", "017", "17.0", "subscribe", "99999999999999999999"})
  void anyTextIsStoredAsItWasGiven(String column) {
    for (Envelope.Kind kind : Envelope.Kind.values()) {
      assertThat(stored(kind, column).column()).isEqualTo(column);
    }
  }
}
