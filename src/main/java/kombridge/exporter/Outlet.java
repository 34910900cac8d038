package kombridge.exporter;

import java.io.IOException;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;

/** Decides whom a conference's new texts are mailed to, and prepares that mail. */
public interface Outlet {
  /**
   * Prepares a text's mail. The result fills the outbox, in the transaction that moves the cursor.
   */
  Runnable take(Connection kom, ConfNo conference, TextNo number, TextStat stat) throws IOException;
}
