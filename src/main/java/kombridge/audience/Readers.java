package kombridge.audience;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Set;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import org.apiguardian.api.API;

/** What follows from a conference's being open or closed. */
@API(status = INTERNAL)
public final class Readers {
  private Readers() {}

  /**
   * Whether these conferences may have a text in common with others. A client gives a comment the
   * recipients of the commented text, so what is said in a closed one would reach the rest.
   */
  public static boolean mayShareText(Set<ConfNo> conferences, Set<ConfNo> open) {
    return open.containsAll(conferences);
  }

  /**
   * Whether a conference may be shown what is not for everyone, such as a token or a mail that is
   * held. A supervisor can be an open conference, which anyone may read.
   */
  public static boolean isPrivate(ConfStat reader) {
    return !reader.open();
  }
}
