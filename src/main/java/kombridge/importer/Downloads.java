package kombridge.importer;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import kombridge.kom.Access;
import kombridge.kom.Connection;
import kombridge.kom.TextNo;
import kombridge.store.KeptFiles;
import kombridge.store.Store;
import org.slf4j.LoggerFactory;

/** Tells which kept files may still be downloaded: those whose texts exist. */
public final class Downloads {
  private final Store store;
  private final Supplier<Optional<Connection>> lyskom;

  /** The supplier gives a connection only if there is one at hand. */
  public Downloads(Store store, Supplier<Optional<Connection>> lyskom) {
    this.store = store;
    this.lyskom = lyskom;
  }

  /** While the server is out of reach, the deletions that the store knows of decide. */
  public Optional<KeptFiles.Kept> find(String token) {
    return store.files().get(token).filter(file -> !isWithdrawn(file, true));
  }

  /** Removes the files whose texts are gone. The server must have been checked for losses first. */
  public void sweep() {
    for (KeptFiles.Kept file : store.files().all()) {
      if (isWithdrawn(file, false)
          && store.inbox().get(file.entry()).filter(entry -> entry.state().isPending()).isEmpty()) {
        store.files().remove(file);
      }
    }
  }

  /**
   * A text that has been taken out of all its conferences can be put back. So its file cannot be
   * downloaded, but is not removed.
   */
  private boolean isWithdrawn(KeptFiles.Kept file, boolean alsoWithoutRecipients) {
    for (TextNo text : Stream.concat(file.text().stream(), file.main().stream()).toList()) {
      Optional<Connection> kom = lyskom.get();
      try {
        if (store.index().isDeleted(text)
            || (kom.isPresent()
                && new Access(kom.get())
                    .text(text)
                    .filter(stat -> !alsoWithoutRecipients || !stat.recipients().isEmpty())
                    .isEmpty())) {
          return true;
        }
      } catch (IOException e) {
        LoggerFactory.getLogger(Downloads.class)
            .debug("text {} is taken to exist: {}", text, e.getMessage());
      }
    }
    return false;
  }
}
