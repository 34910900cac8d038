package kombridge.store;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.apiguardian.api.API;

/**
 * Signs numbers with the store's key, for addresses and IDs that only this gateway can make. The
 * signatures are in lower case and are checked in any case, since mail servers change the case of
 * addresses.
 */
public final class Stamps {
  /** What a stamp is for. One made for one use is void for another. */
  public enum Use {
    MESSAGE_ID,
    LOOP,
    SUBSCRIBER_BOUNCE,
    DELIVERY_BOUNCE,
    UNSUBSCRIBE,
    FILE,
    @API(status = INTERNAL)
    RESUME,
    @API(status = INTERNAL)
    MANAGE,
    @API(status = INTERNAL)
    EVERY_POST
  }

  /** The header that marks all outgoing mail, with a stamp of its text's number or of zero. */
  public static final String LOOP_HEADER = "X-Kombridge-Loop";

  /** The header that has the stamp of a bounce address, where the envelope cannot have it. */
  @API(status = INTERNAL)
  public static final String BOUNCE_HEADER = "X-Kombridge-Bounce";

  private static final Pattern STAMP = Pattern.compile("(\\d{1,18})-([0-9a-f]{16})");

  private final SecretKeySpec key;

  public Stamps(byte[] key) {
    this.key = new SecretKeySpec(key, "HmacSHA256");
  }

  /** Sixteen hexadecimal digits that depend on the key, the use and the number. */
  public String tag(Use use, long number) {
    return hash(use + " " + number).substring(0, 16);
  }

  /** The number and its tag, as in {@code 12-0f3a9c...}. */
  public String stamp(Use use, long number) {
    return number + "-" + tag(use, number);
  }

  /** The number, if the stamp is one of ours. */
  public Optional<Long> verify(Use use, String stamp) {
    Matcher parts = STAMP.matcher(stamp.toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      return Optional.empty();
    }
    long number = Long.parseLong(parts.group(1));
    return MessageDigest.isEqual(
            tag(use, number).getBytes(US_ASCII), parts.group(2).getBytes(US_ASCII))
        ? Optional.of(number)
        : Optional.empty();
  }

  /** The number in the first of these values of {@link #LOOP_HEADER} that is one of ours. */
  @API(status = INTERNAL)
  public Optional<Long> looped(List<String> values) {
    return values.stream().flatMap(value -> verify(Use.LOOP, value).stream()).findFirst();
  }

  /** The subscriber whose bounce address or unsubscribe link comes first in the text. */
  @API(status = INTERNAL)
  public Optional<Long> subscriberIn(String text) {
    return STAMP
        .matcher(text.toLowerCase(Locale.ROOT))
        .results()
        .flatMap(
            found ->
                verify(Use.SUBSCRIBER_BOUNCE, found.group())
                    .or(() -> verify(Use.UNSUBSCRIBE, found.group()))
                    .stream())
        .findFirst();
  }

  /** The token of a kept file. It is the same whenever the mail is planned. */
  public String fileToken(Entry entry, int part) {
    return hash(Use.FILE + " " + entry.id() + " " + entry.received() + " " + part).substring(0, 32);
  }

  /** Sixty-four hexadecimal digits that depend on the key, the use and the text. */
  @API(status = INTERNAL)
  public String sign(Use use, String text) {
    return hash(use + " " + text);
  }

  private String hash(String text) {
    try {
      Mac mac = Mac.getInstance(key.getAlgorithm());
      mac.init(key);
      return HexFormat.of().formatHex(mac.doFinal(text.getBytes(UTF_8)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK has HMAC-SHA256", e);
    }
  }

  /** A digest without the key, for telling values apart. */
  @API(status = INTERNAL)
  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
