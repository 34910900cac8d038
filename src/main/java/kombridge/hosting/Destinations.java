package kombridge.hosting;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.config.Addresses;
import kombridge.config.Config;
import kombridge.config.Identity;
import kombridge.mirror.ListAddress;
import kombridge.store.Served;

/** Which addresses the gateway will send to, under one configuration. */
public record Destinations(Config config) {
  /** The address in its stored form; empty if it is malformed or leads back to the gateway. */
  public Optional<String> usable(String typed) {
    return Addresses.mailbox(Addresses.bare(typed)).filter(address -> !leadsBack(address));
  }

  /** As {@link #usable}, but also empty for an address that takes a mirrored list's commands. */
  public Optional<String> answerable(String typed) {
    return usable(typed).filter(address -> !takesCommands(address));
  }

  /**
   * As {@link #usable}, for mail that anyone in LysKOM may address. From a mailbox it leaves under
   * the address that the mirrored lists know as their member, so it may go to none of them.
   */
  public Optional<String> openToAnyone(String typed) {
    return usable(typed)
        .filter(
            address ->
                config.mailbox().isEmpty()
                    || mirroredLists().stream().noneMatch(list -> list.owns(address)));
  }

  boolean takesCommands(String address) {
    return mirroredLists().stream().anyMatch(list -> list.isService(address));
  }

  public List<ListAddress> mirroredLists() {
    return config.conferences().stream()
        .flatMap(conference -> conference.list().stream())
        .map(ListAddress::of)
        .toList();
  }

  /** Whether mail to the address would come to a conference or a letterbox of the gateway's. */
  public boolean leadsBack(String address) {
    return config.own().localPart(address).stream()
        .flatMap(local -> Stream.of(local, Identity.withPlus(local)))
        .map(local -> local.split("\\+", 2)[0])
        .anyMatch(
            local ->
                Served.numberIn(local).isPresent()
                    || config.conferences().stream()
                        .anyMatch(conference -> conference.answersTo(local)));
  }
}
