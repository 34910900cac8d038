package kombridge.config;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.net.IDN;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/** The forms of address that the gateway will send to: ASCII, with nothing that needs quoting. */
public final class Addresses {
  private static final String ATOM = "[A-Za-z0-9!#$%&'*+/=?^_`{|}~-]++";
  private static final String LABEL = "[A-Za-z0-9][A-Za-z0-9-]*+";
  private static final Pattern DOMAIN = Pattern.compile(LABEL + "(?:\\." + LABEL + ")*+");
  private static final Pattern LOCAL_PART = Pattern.compile(ATOM + "(?:\\." + ATOM + ")*+");

  private Addresses() {}

  /** The domain in lower case and, if it is an international one, in its ASCII form. */
  public static Optional<String> domain(String text) {
    try {
      return Optional.of(IDN.toASCII(text).toLowerCase(Locale.ROOT))
          .filter(name -> name.length() <= 253 && DOMAIN.matcher(name).matches());
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** The address with its domain as {@link #domain} gives it; empty if mail cannot go to it. */
  public static Optional<String> mailbox(String text) {
    int at = text.lastIndexOf('@');
    if (at < 1
        || at > 64
        || text.startsWith("-")
        || !LOCAL_PART.matcher(text.substring(0, at)).matches()) {
      return Optional.empty();
    }
    return domain(text.substring(at + 1)).map(domain -> text.substring(0, at + 1) + domain);
  }

  /** The address with any international domain in its {@code xn--} form, for comparing. */
  @API(status = INTERNAL)
  public static String inAscii(String address) {
    int start = address.lastIndexOf('@') + 1;
    return address.chars().allMatch(c -> c < 128)
        ? address
        : domain(address.substring(start))
            .map(domain -> address.substring(0, start) + domain)
            .orElse(address);
  }

  /** The address with any {@code xn--} domain as people write it. */
  @API(status = INTERNAL)
  public static String inUnicode(String address) {
    int start = address.lastIndexOf('@') + 1;
    return address.substring(0, start) + IDN.toUnicode(address.substring(start));
  }

  /** The form in which two spellings of an address are equal. */
  @API(status = INTERNAL)
  public static String comparable(String address) {
    return inAscii(address).toLowerCase(Locale.ROOT);
  }

  /** An address or a Message-ID as it was typed, less any space and angle brackets around it. */
  @API(status = INTERNAL)
  public static String bare(String text) {
    return text.strip().replaceFirst("^<(.*)>$", "$1");
  }
}
