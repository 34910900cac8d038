package kombridge.audience;

import java.util.Optional;
import java.util.Set;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.store.Mirrors;

/** What follows from a conference's being open or closed. */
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

  /**
   * Whether mail may quote a text of its own conference. One that was written while the gateway was
   * shut out, or did not serve the conference, must not leave in that way either.
   *
   * @param exported empty if the export has never passed the text
   */
  public static boolean mayBeQuoted(boolean imported, Optional<Mirrors.Fate> exported) {
    return imported || exported.filter(fate -> fate != Mirrors.Fate.WITHHELD).isPresent();
  }
}
