package kombridge.digest;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.store.DigestPosts;
import kombridge.store.Index;
import kombridge.store.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes posts out of the coming digests when their texts have been deleted or taken out. */
public final class Withdrawals {
  private static final Logger LOG = LoggerFactory.getLogger(Withdrawals.class);

  private Withdrawals() {}

  /** Drops nothing while the gateway cannot read the conference, since the texts may be there. */
  public static void drop(Store store, Connection kom, ConfNo conference) throws IOException {
    Access access = new Access(kom);
    Optional<ConfStat> stat = access.conference(conference);
    if (stat.isEmpty() || !access.mayRead(store.config().lyskom().person(), stat.get())) {
      return;
    }
    DigestPosts gathered = store.digestPosts();
    for (DigestPosts.Post post : gathered.posts(conference)) {
      Optional<TextNo> text = gathered.textOf(post);
      if (text.isPresent() && isWithdrawn(store, access.text(text.get()), text.get(), conference)) {
        gathered.drop(post, "its text was deleted or taken out before the digest left");
        LOG.info(
            "text {} is left out of the digest of conference {}, since it is no longer there",
            text.get(),
            conference);
      }
    }
  }

  /**
   * A mail's text may be gone because lyskomd has crashed, and is then imported again under another
   * number.
   */
  private static boolean isWithdrawn(
      Store store, Optional<TextStat> stat, TextNo text, ConfNo conference) {
    if (stat.isEmpty()) {
      return store.index().isDeleted(text) || store.cursors().hasSeen(conference, text);
    }
    // Mail for a conference that redirects is placed in another.
    List<ConfNo> placed =
        store.index().placements(text).stream().map(Index.Placement::conference).toList();
    return Collections.disjoint(
        stat.get().recipients(),
        placed.isEmpty() || placed.contains(conference) ? List.of(conference) : placed);
  }
}
