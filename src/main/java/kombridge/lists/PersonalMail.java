package kombridge.lists;

import java.io.IOException;
import kombridge.exporter.Outlet;
import kombridge.hosting.Operations;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.personal.LetterOutlet;
import kombridge.store.Store;

/**
 * Sends letters as personal mail.
 *
 * @deprecated The gateway no longer uses it.
 */
@Deprecated
public final class PersonalMail implements Outlet {
  private final Outlet letters;

  public PersonalMail(Store store) {
    letters = new LetterOutlet(store, Operations.of(store).notices());
  }

  @Override
  public Runnable take(Connection kom, ConfNo letterbox, TextNo text, TextStat stat)
      throws IOException {
    return letters.take(kom, letterbox, text, stat);
  }
}
