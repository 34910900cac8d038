package kombridge.kom;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.List;

/** Whatever a server sends, reading it ends in a value or an {@link IOException}. */
public final class WireFuzz {
  private static final List<Tokens.Decoder<?>> DECODERS =
      List.of(
          Decoders::textStat,
          in -> Decoders.confStat(ConfNo.NONE, in),
          Decoders::boot,
          Decoders::mapping,
          Decoders::nextCreated,
          Decoders::membership,
          Decoders::async,
          Calls.lookupZName("")::decode);

  private WireFuzz() {}

  public static void fuzzerTestOneInput(byte[] data) {
    for (Tokens.Decoder<?> decoder : DECODERS) {
      try {
        decoder.read(new WireReader(new ByteArrayInputStream(data)).line());
      } catch (IOException e) {
        assertThat(e).isInstanceOfAny(ProtocolException.class, EOFException.class);
      }
    }
  }
}
