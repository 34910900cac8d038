package kombridge.importer;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import kombridge.kom.Access;
import kombridge.kom.Bytes;
import kombridge.kom.Calls;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.Pending;
import kombridge.kom.TextNo;
import kombridge.store.KeptFiles;
import kombridge.store.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells which kept files may still be downloaded: those whose texts exist. */
public final class Downloads {
  private static final Logger LOG = LoggerFactory.getLogger(Downloads.class);
  private static final int PAGES_IN_A_SWEEP = 5;

  private final Store store;
  private final Supplier<Optional<Connection>> lyskom;

  /** The last text whose original has been looked at. The next sweep goes on from there. */
  private TextNo swept = new TextNo(0);

  /** The supplier gives a connection only if there is one at hand. */
  public Downloads(Store store, Supplier<Optional<Connection>> lyskom) {
    this.store = store;
    this.lyskom = lyskom;
  }

  /** Empty if the file's text is gone. While lyskomd is down, only known deletions count. */
  public Optional<KeptFiles.Kept> find(String token) {
    return store.files().get(token).filter(file -> !isWithdrawn(file, true));
  }

  /**
   * Removes the files and the originals whose texts are gone. The server must have been checked for
   * losses first.
   */
  public void sweep() {
    for (KeptFiles.Kept file : store.files().all()) {
      if (isWithdrawn(file, false)
          && store.inbox().get(file.entry()).filter(entry -> entry.state().isPending()).isEmpty()) {
        store.files().remove(file);
      }
    }
    try {
      Optional<Connection> kom = lyskom.get();
      if (kom.isPresent()) {
        sweepOriginals(kom.get());
      }
    } catch (IOException e) {
      LOG.debug("keeping all original mails, as lyskomd cannot be asked: {}", e.getMessage());
    }
  }

  /** Asks lyskomd about each text, since a stopped daemon misses the news of a deletion. */
  private void sweepOriginals(Connection kom) throws IOException {
    for (int pages = 0; pages < PAGES_IN_A_SWEEP; pages++) {
      List<TextNo> texts = store.originals().textsAfter(swept);
      if (texts.isEmpty()) {
        swept = new TextNo(0);
        return;
      }
      List<Pending<Bytes>> starts =
          texts.stream().map(text -> kom.send(Calls.getTextStart(text, 0))).toList();
      List<TextNo> gone = new ArrayList<>();
      for (int i = 0; i < texts.size(); i++) {
        if (starts.get(i).awaitUnless(KomError.NO_SUCH_TEXT).isEmpty()) {
          gone.add(texts.get(i));
        }
      }
      store.atomically(() -> gone.forEach(store.originals()::remove));
      swept = texts.get(texts.size() - 1);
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
        LOG.debug("assuming that text {} exists: {}", text, e.getMessage());
      }
    }
    return false;
  }
}
