package kombridge.config;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** Recognises the gateway's addresses and List-Ids. It is the reverse of {@link Config#address}. */
@API(status = INTERNAL)
public record OwnAddresses(String domain, Optional<Account> mailbox, List<Conference> conferences) {
  /**
   * The local part that takes an address's mail, in lower case. An alias in another domain stands
   * for its conference's number, so {@code members-owner@old.example} may give {@code 43+owner}.
   */
  public Optional<String> localPart(String address) {
    return unaliased(address).or(() -> aliased(Addresses.comparable(address)));
  }

  /**
   * As {@link #localPart}, but empty for an alias in another domain. A site that has moved to a
   * mailbox still knows the addresses in its own domain.
   */
  public Optional<String> unaliased(String address) {
    String lower = Addresses.comparable(address);
    int at = lower.lastIndexOf('@');
    String local = lower.substring(0, Math.max(0, at));
    String given = at < 0 ? "" : lower.substring(at + 1);
    return mailbox
        .filter(account -> account.domain().equals(given))
        .map(account -> account.localPart().toLowerCase(Locale.ROOT) + "+")
        .or(() -> Optional.of("").filter(none -> given.equals(domain)))
        .filter(local::startsWith)
        .map(prefix -> local.substring(prefix.length()));
  }

  private Optional<String> aliased(String address) {
    return conferences.stream()
        .flatMap(
            list ->
                list.identity()
                    .elsewhere()
                    .flatMap(alias -> Identity.request(address, alias).stream())
                    .map(request -> list.number() + request))
        .findFirst();
  }

  /** Whether some conference has this as its {@code list-id}. */
  public boolean isFixedListId(String id) {
    return conferences.stream()
        .flatMap(conference -> conference.identity().listId().stream())
        .anyMatch(id::equalsIgnoreCase);
  }

  /** The domains of the aliases that are not among the gateway's own addresses. */
  public Stream<String> aliasDomains() {
    return conferences.stream()
        .flatMap(conference -> conference.identity().elsewhere())
        .map(alias -> alias.substring(alias.indexOf('@') + 1));
  }
}
