package kombridge.exporter;

import java.io.IOException;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;

/** Where the new texts of a conference go. */
public interface Outlet {
  /**
   * Prepares a text's mail. The result fills the outbox, in the transaction that moves the cursor.
   */
  Runnable take(Connection kom, ConfNo conference, TextNo number, TextStat stat) throws IOException;
}
