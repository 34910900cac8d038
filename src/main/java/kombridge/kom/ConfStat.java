package kombridge.kom;

import java.time.Instant;
import java.util.List;

/**
 * The status of a conference or a letterbox.
 *
 * @param supervisor the conference whose members supervise this one
 * @param permittedSubmitters the conference whose members may write here; none means everyone
 * @param nextLocal the local number that the next text will get
 */
public record ConfStat(
    ConfNo number,
    String name,
    boolean readProtected,
    boolean secret,
    boolean letterbox,
    Instant created,
    ConfNo supervisor,
    ConfNo permittedSubmitters,
    int nextLocal,
    List<AuxItem> auxItems) {

  /** Whether anyone may join and read. */
  public boolean open() {
    return !readProtected && !secret && !letterbox;
  }

  public List<String> aux(AuxTag tag) {
    return AuxItem.texts(auxItems, tag);
  }
}
