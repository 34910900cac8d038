package kombridge.lists;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import kombridge.config.Addresses;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.store.Served;
import org.apiguardian.api.API;

/** Finds the conferences that a person can mean, in a message or on the command line. */
@API(status = INTERNAL)
public final class ConferenceFinder {
  private final Served served;
  private final String domain;

  public ConferenceFinder(Served served, Config config) {
    this.served = served;
    this.domain = config.mail().domain();
  }

  /** The served conference with this number or address, which may be just its local part. */
  public Optional<Conference> byAddress(String typed) {
    String address = Addresses.comparable(Addresses.bare(typed));
    return served.at(address.replaceFirst("@" + Pattern.quote(domain) + "$", ""));
  }

  /** The conferences with this number or name, which may have a dot or a low line for a space. */
  public static List<ConfNo> byName(String typed, Access access) throws IOException {
    return access.lookUpJoined(typed);
  }
}
