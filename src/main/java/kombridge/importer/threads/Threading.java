package kombridge.importer.threads;

import java.io.IOException;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import kombridge.importer.reading.ThreadNames;
import kombridge.kom.Access;
import kombridge.kom.Calls;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.KomException;
import kombridge.kom.TextNo;
import kombridge.store.Index;
import org.slf4j.LoggerFactory;

/**
 * One mail's place in its thread, as {@link ReplyLinks} has found it. It links the replies that
 * came before the mail, and then records in the index what the server took.
 */
public final class Threading {
  /** A comment link. A lower rank is a better parent. */
  public record Tie(TextNo parent, int rank) {}

  /** A reply that the mail is a better parent for. */
  record Adoption(Index.Known reply, int rank) {}

  /** A reply waits for its nearest ancestors only. */
  private static final int MOST_AWAITED = 10;

  private final Index index;
  private final ThreadNames names;
  private final List<Adoption> adoptions;
  private final List<Adoption> linked = new ArrayList<>();

  public Threading(Index index, ThreadNames names, List<Adoption> adoptions) {
    this.index = index;
    this.names = names;
    this.adoptions = adoptions;
  }

  /** Whether any earlier reply is to become a comment to the mail. */
  public boolean adopts() {
    return !adoptions.isEmpty();
  }

  /** Makes those replies comments to the mail's text on the server. */
  public void link(Connection kom, TextNo text) throws IOException {
    for (Adoption adoption : adoptions) {
      TextNo reply = adoption.reply().text();
      if (comment(kom, reply, text)) {
        linked.add(adoption);
        unlinkOthers(kom, reply, text, adoption.reply().parent());
      }
    }
  }

  /**
   * Links the earlier replies that the index has for a text, since a crash may have undone that.
   */
  public void linkAgain(Connection kom, TextNo parent) throws IOException {
    for (TextNo reply : index.repliesTo(parent)) {
      if (reply.value() < parent.value() && comment(kom, reply, parent)) {
        unlinkOthers(kom, reply, parent, Optional.empty());
      }
    }
  }

  /**
   * Removes a reply's other parents, but for those that people have given it. The server is asked,
   * since a crash may have brought back a link that the index no longer knows.
   */
  private static void unlinkOthers(
      Connection kom, TextNo reply, TextNo parent, Optional<TextNo> former) throws IOException {
    Set<TextNo> others = new HashSet<>(former.stream().toList());
    try {
      new Access(kom).text(reply).ifPresent(stat -> others.addAll(stat.byAuthor().parents()));
    } catch (ProtocolException e) {
      LoggerFactory.getLogger(Threading.class)
          .debug("the links of text {} cannot be read", reply, e);
    }
    others.remove(parent);
    for (TextNo other : others) {
      kom.callUnless(
          Calls.subComment(reply, other),
          KomError.NO_SUCH_TEXT,
          KomError.NOT_COMMENT,
          KomError.PERMISSION_DENIED);
    }
  }

  /** Whether the link is there afterwards. */
  private static boolean comment(Connection kom, TextNo reply, TextNo parent) throws IOException {
    try {
      return !reply.equals(parent) && kom.call(Calls.addComment(reply, parent));
    } catch (KomException e) {
      if (e.error().temporary()) {
        throw e;
      }
      return e.is(KomError.ALREADY_COMMENT);
    }
  }

  /** Records the names of a text, and the links that replies have got to it. */
  public void recordNames(TextNo text) {
    names.own().forEach(name -> index.addAlias(name, text));
    linked.forEach(adoption -> index.relink(adoption.reply().text(), text, adoption.rank()));
  }

  /**
   * Records a new mail: its names, its replies, and the parents that would be better than its own.
   */
  public void recordMail(Index.Known mail) {
    index.add(mail);
    recordNames(mail.text());
    for (int position = 0;
        position < Math.min(names.parents().size(), MOST_AWAITED)
            && rank(position, true) < mail.parentRank();
        position++) {
      index.await(names.parents().get(position), mail.text(), position);
    }
  }

  public boolean hasNames(TextNo text) {
    return names.own().stream().allMatch(name -> index.named(name).contains(text));
  }

  /** A nearer ancestor is a better parent, and so is a copy of it in the reply's own conference. */
  static int rank(int position, boolean sameConference) {
    return 2 * position + (sameConference ? 0 : 1);
  }
}
