package kombridge.mirror;

import java.util.List;
import kombridge.kom.TextNo;
import kombridge.mime.Mail;
import kombridge.store.Mirrors;

/** Works out which text a notice is about when, as Mailman's do, it gives only the subject. */
public final class NoticedPosts {
  private NoticedPosts() {}

  /**
   * The texts that it can be about: none, one, or several that cannot be told apart.
   *
   * @param outstanding the texts that have neither come back nor been refused, the newest first
   */
  public static List<TextNo> bySubject(
      ListNotice notice, Mail mail, List<Mirrors.Post> outstanding) {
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

  private static List<TextNo> with(List<Mirrors.Post> posts, Mirrors.Fate fate) {
    return posts.stream().filter(post -> post.fate() == fate).map(Mirrors.Post::text).toList();
  }
}
