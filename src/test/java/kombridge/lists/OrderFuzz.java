package kombridge.lists;

import static org.assertj.core.api.Assertions.assertThat;

import kombridge.commands.Command;
import kombridge.config.Addresses;
import kombridge.kom.Bytes;

/**
 * No message gives a command with a control character, or an address that could end an SMTP line.
 */
public final class OrderFuzz {
  private OrderFuzz() {}

  public static void fuzzerTestOneInput(byte[] data) {
    Command.parse(Bytes.copyOf(data).text())
        .ifPresent(
            order -> {
              assertThat(order.target() + order.word() + order.rest())
                  .doesNotContainPattern("\\p{Cc}");
              assertThat(order.target().isEmpty()).isEqualTo(order.verb() == Command.Verb.HELP);
              Addresses.mailbox(order.word())
                  .ifPresent(
                      address -> assertThat(address).matches("[!-~&&[^<>@,\"]]+@[a-z0-9.-]+"));
            });
  }
}
