package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1OctetStringParser;
import org.bouncycastle.asn1.ASN1SequenceParser;
import org.bouncycastle.asn1.ASN1SetParser;
import org.bouncycastle.asn1.ASN1StreamParser;
import org.bouncycastle.asn1.BERTags;
import org.bouncycastle.asn1.cms.CMSObjectIdentifiers;
import org.bouncycastle.asn1.cms.ContentInfoParser;
import org.bouncycastle.asn1.cms.SignedDataParser;
import org.bouncycastle.bcpg.BCPGInputStream;
import org.bouncycastle.bcpg.PacketTags;
import org.bouncycastle.openpgp.PGPCompressedData;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPLiteralData;
import org.bouncycastle.openpgp.PGPUtil;

/** Gets the words out of a signed part that no reader can open. No signature is verified. */
final class Signed {
  private static final Pattern SMIME = Pattern.compile("application/(x-)?pkcs7-mime");
  private static final Pattern PGP =
      Pattern.compile("(application|text)/(x-)?pgp(-message|-signed)?");

  /** The opening line and the armour's headers of a text that is signed in the clear. */
  private static final Pattern CLEAR_HEAD =
      Pattern.compile("-----BEGIN PGP SIGNED MESSAGE-----\\h*+\\R(?:\\V++\\R){0,10}+\\R");

  private static final String SIGNATURE_START = "\n-----BEGIN PGP SIGNATURE-----";
  private static final String SIGNATURE_END = "\n-----END PGP SIGNATURE-----";
  private static final int STEPS_FOR_A_BYTE = 20;

  /** BZip2 sets up tables of megabytes, whatever it then gives. */
  private static final int STEPS_FOR_A_DECOMPRESSOR = 5_000_000;

  private static final int MOST_PACKETS = 10;

  private Signed() {}

  static boolean mayBe(Entity part) {
    String type = part.type().value();
    return SMIME.matcher(type).matches()
        || PGP.matcher(type).matches()
        || (type.equals("application/octet-stream")
            && part.fileName().equalsIgnoreCase("smime.p7m"));
  }

  /**
   * What was signed, as a part with its headers. Empty if it is encrypted or damaged. Must be
   * called within a {@link Budget#attempt}.
   */
  static Optional<byte[]> open(Entity part, byte[] data, Budget budget) {
    budget.work((long) STEPS_FOR_A_BYTE * data.length);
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
      return pgp(data, budget).map(words -> (head + words).getBytes(ISO_8859_1));
    } catch (Budget.Exhausted e) {
      throw e;
    } catch (IOException | RuntimeException | StackOverflowError e) {
      return Optional.empty();
    }
  }

  /** With a character for each byte. */
  private static Optional<String> pgp(byte[] data, Budget budget) throws IOException {
    String text = new String(data, ISO_8859_1).replace("\r\n", "\n");
    int start = text.indexOf("-----BEGIN PGP SIGNED MESSAGE-----");
    if (start < 0) {
      return Packets.literal(data, budget).map(bytes -> new String(bytes, ISO_8859_1));
    }
    Matcher head = CLEAR_HEAD.matcher(text).region(start, text.length());
    int signature = head.lookingAt() ? text.indexOf(SIGNATURE_START, head.end() - 1) : -1;
    int end = signature < 0 ? -1 : text.indexOf(SIGNATURE_END, signature);
    return Optional.of(
        end < 0
            ? text
            : text.substring(0, start)
                + text.substring(head.end(), signature + 1).replaceAll("(?m)^- ", "")
                + text.substring(end + SIGNATURE_END.length()));
  }

  /**
   * A class of its own, so that Bouncy Castle is loaded only for mail that needs it. The parser for
   * streams reads no further than the content, and so builds no tree of all that follows it.
   */
  private static final class Cms {
    static Optional<byte[]> content(byte[] data) throws IOException {
      ContentInfoParser outer =
          new ContentInfoParser((ASN1SequenceParser) new ASN1StreamParser(data).readObject());
      SignedDataParser signed = SignedDataParser.getInstance(outer.getContent(BERTags.SEQUENCE));
      if (!outer.getContentType().equals(CMSObjectIdentifiers.signedData)) {
        return Optional.empty();
      }
      ASN1SetParser digests = signed.getDigestAlgorithms();
      for (int count = 0; count < MOST_PACKETS; count++) {
        ASN1Encodable digest = digests.readObject();
        if (digest == null) {
          return signed.getEncapContentInfo().getContent(BERTags.OCTET_STRING)
                  instanceof ASN1OctetStringParser content
              ? Optional.of(content.getOctetStream().readAllBytes())
              : Optional.empty();
        }
        skip((ASN1SequenceParser) digest);
      }
      return Optional.empty();
    }

    /** An algorithm is an identifier and at most a null. */
    private static void skip(ASN1SequenceParser algorithm) throws IOException {
      int count = 0;
      while (count < MOST_PACKETS && algorithm.readObject() != null) {
        count++;
      }
    }
  }

  /** Finds the signed content among OpenPGP's packets, which may be compressed. */
  private static final class Packets {
    static Optional<byte[]> literal(byte[] data, Budget budget) throws IOException {
      BCPGInputStream in =
          BCPGInputStream.wrap(PGPUtil.getDecoderStream(new ByteArrayInputStream(data)));
      for (int count = 0; count < MOST_PACKETS; count++) {
        switch (in.nextPacketTag()) {
          case PacketTags.LITERAL_DATA -> {
            return Optional.of(new PGPLiteralData(in).getInputStream().readAllBytes());
          }
          case PacketTags.COMPRESSED_DATA -> in = uncompressed(in, budget);
          case PacketTags.ONE_PASS_SIGNATURE, PacketTags.SIGNATURE, PacketTags.MARKER -> skip(in);
          default -> {
            return Optional.empty();
          }
        }
      }
      return Optional.empty();
    }

    private static BCPGInputStream uncompressed(BCPGInputStream in, Budget budget)
        throws IOException {
      budget.work(STEPS_FOR_A_DECOMPRESSOR);
      try {
        return new BCPGInputStream(budget.unpacking(new PGPCompressedData(in).getDataStream()));
      } catch (PGPException e) {
        throw new IOException(e);
      }
    }

    /**
     * Passes a packet by the length in its header (RFC 9580, section 4.2). Bouncy Castle would
     * allocate whatever the lengths inside a signature claim.
     */
    private static void skip(BCPGInputStream packets) throws IOException {
      DataInputStream in = new DataInputStream(packets);
      int header = in.readUnsignedByte();
      int first = in.readUnsignedByte();
      long length = first;
      if ((header & 0x40) == 0) {
        for (int more = (1 << (header & 3)) - 1; more > 0; more--) {
          length = length << 8 | in.readUnsignedByte();
        }
      } else if (first >= 192) {
        length = first == 255 ? in.readInt() : ((first - 192) << 8) + in.readUnsignedByte() + 192;
      }
      in.skipNBytes(length);
    }
  }
}
