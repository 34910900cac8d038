package kombridge.config;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A range of IP addresses, such as {@code 192.0.2.0/24}. */
public record Network(InetAddress base, int prefixBits) {
  private static final Pattern FORM =
      Pattern.compile(
          "((?:(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)\\.){3}(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)|[\\p{XDigit}]*:[\\p{XDigit}:.]+)(?:/(\\d{1,3}))?");

  static Optional<Network> parse(String text) {
    Matcher form = FORM.matcher(text);
    if (!form.matches()) {
      return Optional.empty();
    }
    try {
      String address = form.group(1);
      // In brackets, a malformed IPv6 address is refused instead of being looked up as a name.
      InetAddress base =
          InetAddress.getAllByName(address.contains(":") ? "[" + address + "]" : address)[0];
      int size = base.getAddress().length * 8;
      int bits = form.group(2) == null ? size : Integer.parseInt(form.group(2));
      return bits <= size ? Optional.of(new Network(base, bits)) : Optional.empty();
    } catch (UnknownHostException e) {
      return Optional.empty();
    }
  }

  public boolean contains(InetAddress address) {
    byte[] ours = base.getAddress();
    byte[] theirs = address.getAddress();
    return ours.length == theirs.length
        && IntStream.range(0, prefixBits)
            .allMatch(bit -> ((ours[bit / 8] ^ theirs[bit / 8]) & (0x80 >> (bit % 8))) == 0);
  }
}
