package kombridge.importer.triage;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import kombridge.config.Config;
import kombridge.importer.reading.ListHeaders;
import kombridge.importer.reading.ThreadNames;
import kombridge.kom.TextNo;
import kombridge.mime.Headers;
import kombridge.store.ExportIds;
import kombridge.store.Stamps;

/**
 * Recognises the gateway's own mail when it comes back.
 *
 * @param sendsAs whether the gateway sends mail from a local part, which it does from no alias
 * @param lastSent the latest text that has left with a subject, as a list may have altered it
 */
public record Echoes(
    ExportIds ids,
    Predicate<String> isOldExporters,
    Config config,
    Predicate<String> sendsAs,
    Function<String, Optional<TextNo>> lastSent) {

  /** Why a mail is an echo, and the text that it is an echo of, if that can be told. */
  public record Echo(String sign, Optional<TextNo> text) {}

  /** A list may drop or replace any one sign, so several are tried, the surest first. */
  Optional<Echo> find(Headers headers, ThreadNames names) {
    Optional<Long> stamped = ids.stamps().looped(headers.texts(Stamps.LOOP_HEADER));
    if (stamped.isPresent()) {
      return Optional.of(new Echo("loop header", TextNo.parse(stamped.get().toString())));
    }
    Optional<TextNo> named =
        names.own().stream().flatMap(id -> ids.verified(id).stream()).findFirst();
    if (named.isPresent()) {
      return Optional.of(new Echo("Message-ID", named));
    }
    // Anyone can make up such an ID, so it is not believed about which text it is.
    if (headers.messageId().filter(isOldExporters).isPresent()) {
      return Optional.of(new Echo("Message-ID, which is the old exporter's", Optional.empty()));
    }
    // A fixed ID may be an earlier list manager's, and so may the address that goes with it.
    if (ListHeaders.words(headers, "List-Id").anyMatch(config.own()::isFixedListId)) {
      return Optional.empty();
    }
    if (ListHeaders.words(headers, "List-Id").anyMatch(this::isOwnListId)) {
      return Optional.of(new Echo("List-Id", Optional.empty()));
    }
    // A mailbox's owner writes from the same address as the gateway does.
    return config.mailbox().isEmpty()
            && headers.mailboxes("From").stream().anyMatch(from -> isOurs(from.address()))
        ? Optional.of(new Echo("From", lastSent.apply(headers.text("Subject"))))
        : Optional.empty();
  }

  /** The gateway's List-Id is one of its addresses, with a dot for the @. */
  private boolean isOwnListId(String id) {
    String domain = config.address("").split("@", 2)[1];
    return id.endsWith("." + domain)
        && isOurs(id.substring(0, id.length() - domain.length() - 1) + "@" + domain);
  }

  private boolean isOurs(String address) {
    return config
        .own()
        .unaliased(address)
        .filter(local -> sendsAs.test(local.split("\\+", 2)[0]))
        .isPresent();
  }
}
