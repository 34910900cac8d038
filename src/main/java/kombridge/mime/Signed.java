package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.cms.CMSException;
import org.bouncycastle.cms.CMSSignedData;
import org.bouncycastle.cms.CMSTypedData;
import org.bouncycastle.openpgp.PGPCompressedData;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPLiteralData;
import org.bouncycastle.openpgp.PGPObjectFactory;
import org.bouncycastle.openpgp.PGPOnePassSignatureList;
import org.bouncycastle.openpgp.PGPSignatureList;
import org.bouncycastle.openpgp.PGPUtil;
import org.bouncycastle.openpgp.bc.BcPGPObjectFactory;

/** Gets the words out of a signed part that no reader can open. No signature is verified. */
final class Signed {
  private static final Pattern SMIME = Pattern.compile("application/(x-)?pkcs7-mime");
  private static final Pattern PGP =
      Pattern.compile("(application|text)/(x-)?pgp(-message|-signed)?");
  private static final Pattern CLEAR_SIGNED =
      Pattern.compile(
          "(?ms)^-----BEGIN PGP SIGNED MESSAGE-----\\h*\\R(?:\\V++\\R){0,10}+\\R"
              + "(.*?)^-----BEGIN PGP SIGNATURE-----.*?^-----END PGP SIGNATURE-----");

  private Signed() {}

  static boolean mayBe(Entity part) {
    String type = part.type().value();
    return SMIME.matcher(type).matches()
        || PGP.matcher(type).matches()
        || (type.equals("application/octet-stream")
            && part.fileName().equalsIgnoreCase("smime.p7m"));
  }

  /**
   * What was signed, as a part with its headers. Empty if it is encrypted or damaged, or has more
   * than so many bytes.
   */
  static Optional<byte[]> open(Entity part, byte[] data, int most) {
    try {
      if (!PGP.matcher(part.type().value()).matches()) {
        return Cms.content(data);
      }
      String head =
          part.type().parameter("format").equalsIgnoreCase("mime")
              ? ""
              : "Content-Type: text/plain; charset=\""
                  + part.type().charset().replaceAll("[^\\w-]", "")
                  + "\"\n\n";
      return pgp(data, most).map(words -> (head + words).getBytes(ISO_8859_1));
    } catch (IOException | RuntimeException | StackOverflowError e) {
      return Optional.empty();
    }
  }

  /** With a character for each byte. */
  private static Optional<String> pgp(byte[] data, int most) throws IOException {
    String text = new String(data, ISO_8859_1).replace("\r\n", "\n");
    int start = text.indexOf("-----BEGIN PGP SIGNED MESSAGE-----");
    Matcher clear = CLEAR_SIGNED.matcher(text);
    if (start < 0) {
      return Packets.literal(data, most).map(bytes -> new String(bytes, ISO_8859_1));
    }
    return Optional.of(
        clear.region(start, text.length()).lookingAt()
            ? text.substring(0, start)
                + clear.group(1).replaceAll("(?m)^- ", "")
                + text.substring(clear.end())
            : text);
  }

  /** A class of its own, so that Bouncy Castle is loaded only for mail that needs it. */
  private static final class Cms {
    static Optional<byte[]> content(byte[] data) {
      try {
        return Optional.ofNullable(new CMSSignedData(data).getSignedContent())
            .map(CMSTypedData::getContent)
            .filter(byte[].class::isInstance)
            .map(byte[].class::cast);
      } catch (CMSException e) {
        return Optional.empty();
      }
    }
  }

  /** The same for OpenPGP's packets, which may be compressed. */
  private static final class Packets {
    private static final int MOST = 10;

    static Optional<byte[]> literal(byte[] data, int most) throws IOException {
      PGPObjectFactory packets =
          new BcPGPObjectFactory(PGPUtil.getDecoderStream(new ByteArrayInputStream(data)));
      for (int count = 0; count < MOST; count++) {
        Object packet = packets.nextObject();
        if (packet instanceof PGPLiteralData literal) {
          return Optional.of(literal.getInputStream().readNBytes(most))
              .filter(bytes -> bytes.length < most);
        }
        if (packet instanceof PGPCompressedData compressed) {
          try {
            packets = new BcPGPObjectFactory(compressed.getDataStream());
          } catch (PGPException e) {
            throw new IOException(e);
          }
        } else if (!(packet instanceof PGPOnePassSignatureList
            || packet instanceof PGPSignatureList)) {
          break;
        }
      }
      return Optional.empty();
    }
  }
}
