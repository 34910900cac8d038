package kombridge.mirror;

import java.time.Duration;
import java.util.List;
import kombridge.kom.TextNo;
import kombridge.mime.Mail;
import kombridge.store.Mirrors;

/** Works out which text a notice is about when it gives only the subject, or not even that. */
public final class NoticedPosts {
  /** A list that holds a post says so at once, so an older text is not the one that it means. */
  private static final Duration SAME_TIME = Duration.ofHours(1);

  private NoticedPosts() {}

  /**
   * The texts that it can be about: none, one, or several that cannot be told apart.
   *
   * @param outstanding the texts that have neither come back nor been refused, the newest first
   */
  public static List<TextNo> of(ListNotice notice, Mail mail, List<Mirrors.Post> outstanding) {
    if (notice.kind() == ListNotice.Kind.HELD && ListNotice.mayBeUnnamedHold(mail)) {
      return latestUnheard(outstanding);
    }
    List<Mirrors.Post> named =
        outstanding.stream().filter(post -> Mentions.quotes(mail, post.subject())).toList();
    // "plan" is also found in a line that ends "Re: plan".
    int longest = named.stream().mapToInt(post -> post.subject().length()).max().orElse(0);
    List<Mirrors.Post> posts =
        named.stream().filter(post -> post.subject().length() == longest).toList();
    List<TextNo> held = with(posts, Mirrors.Fate.HELD);
    if (notice.kind() == ListNotice.Kind.REFUSED) {
      return held.isEmpty() ? posts.stream().map(Mirrors.Post::text).toList() : held;
    }
    // A hold or a receipt is sent at once, and each post gets its own.
    List<TextNo> unheard = with(posts, Mirrors.Fate.UNHEARD);
    return (unheard.isEmpty() ? held : unheard).stream().limit(1).toList();
  }

  private static List<TextNo> latestUnheard(List<Mirrors.Post> outstanding) {
    List<Mirrors.Post> unheard =
        outstanding.stream().filter(post -> post.fate() == Mirrors.Fate.UNHEARD).toList();
    return unheard.stream()
        .filter(post -> post.queued().plus(SAME_TIME).isAfter(unheard.get(0).queued()))
        .map(Mirrors.Post::text)
        .toList();
  }

  private static List<TextNo> with(List<Mirrors.Post> posts, Mirrors.Fate fate) {
    return posts.stream().filter(post -> post.fate() == fate).map(Mirrors.Post::text).toList();
  }
}
