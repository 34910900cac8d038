package kombridge.mirror;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import kombridge.mime.Charsets;
import kombridge.mime.Content;
import kombridge.mime.Entity;
import kombridge.mime.Headers;
import kombridge.mime.Mail;
import kombridge.mime.TextLines;

/** Takes the posts out of a list's digest, in MIME or as RFC 1153 has it. */
public final class Digests {
  private static final String END_OF_PREAMBLE = "-".repeat(70);
  private static final String SEPARATOR = "-".repeat(30);
  private static final Pattern FIELD = Pattern.compile("([A-Za-z][\\w-]*):.*");

  /** As many as a MIME digest may have parts. One with more is imported whole. */
  private static final int MOST_POSTS = 1000;

  private Digests() {}

  /**
   * Each post as a mail of its own; none if this is no digest. A member can post a digest too, so
   * it must be From the list itself.
   */
  public static List<Content> posts(Entity outline, Mail mail, ListAddress list)
      throws IOException {
    if (!mayBeOne(mail.headers(), list)) {
      return List.of();
    }
    List<Content> posts = new ArrayList<>();
    boolean named = mail.subject().toLowerCase(Locale.ROOT).contains("digest");
    collect(
        outline, named && mail.parts().stream().filter(Mail.class::isInstance).count() > 1, posts);
    // A file that is not text would be lost, so such a digest is imported whole.
    return posts.isEmpty()
            && mail.asProse().parts().isEmpty()
            && (named || mail.headers().has("List-Post"))
        ? plain(mail.body(), mail.origin().patchCharset().orElse(UTF_8))
        : posts;
  }

  /** Whether the mail may be a digest by its headers. That spares most mail a second parse. */
  public static boolean mayBeOne(Headers headers, ListAddress list) {
    return list.isService(headers.fromAddress())
        || (list.posting().equalsIgnoreCase(headers.fromAddress())
            && !RewrittenFrom.looksRewritten(headers));
  }

  /** Some lists leave a digest's posts in a plain multipart/mixed. */
  private static void collect(Entity entity, boolean anyMultipart, List<Content> posts)
      throws IOException {
    if (entity.type().value().startsWith("multipart/")) {
      for (Entity child : entity.children()) {
        if (child.type().value().equals("message/rfc822")
            && (anyMultipart || entity.type().value().equals("multipart/digest"))) {
          posts.add(child.decoded());
        } else {
          collect(child, anyMultipart, posts);
        }
      }
    }
  }

  private static List<Content> plain(String body, Charset charset) {
    List<String> lines = new TextLines(body);
    int start = lines.indexOf(END_OF_PREAMBLE);
    if (start < 0 || !startsPost(lines, start + 1)) {
      return List.of();
    }
    List<Content> posts = new ArrayList<>();
    int end = trailer(lines, start);
    for (int at = start + 1; at <= end; at++) {
      // An author may draw the same line, so it separates only where a post's headers follow.
      if (at == end || (lines.get(at).equals(SEPARATOR) && startsPost(lines, at + 1))) {
        posts.add(post(lines.subList(start + 1, at), charset));
        start = at;
      }
      if (posts.size() > MOST_POSTS) {
        return List.of();
      }
    }
    return posts;
  }

  /** Where the last post ends: at the separator before the list's footer or its closing line. */
  private static int trailer(List<String> lines, int start) {
    int end = lines.size();
    for (int at = lines.size() - 1; at > start; at--) {
      if (lines.get(at).equals(SEPARATOR)) {
        if (startsPost(lines, at + 1)) {
          break;
        }
        List<String> next = block(lines, at + 1);
        boolean closing =
            end == lines.size()
                && !next.isEmpty()
                && (next.get(0).startsWith("End of")
                    || next.get(next.size() - 1).matches("\\*{5,}"));
        boolean footer = next.size() == 1 && next.get(0).startsWith("Subject:");
        end = closing || footer ? at : end;
        if (footer) {
          break;
        }
      }
    }
    return end;
  }

  private static boolean startsPost(List<String> lines, int from) {
    List<String> block = block(lines, from);
    Set<String> names = block.stream().map(Digests::fieldName).collect(toSet());
    return !block.isEmpty()
        && !fieldName(block.get(0)).isEmpty()
        && names.contains("from")
        && (names.contains("date") || names.contains("message-id"));
  }

  /** The next lines that stand together between empty ones. */
  private static List<String> block(List<String> lines, int from) {
    return lines.subList(from, lines.size()).stream()
        .dropWhile(String::isBlank)
        .takeWhile(line -> !line.isBlank() && !line.equals(SEPARATOR))
        .limit(200)
        .toList();
  }

  /** The digest has decoded the post, so what its Content headers say no longer holds. */
  private static Content post(List<String> lines, Charset charset) {
    List<String> rest =
        lines.subList((int) lines.stream().takeWhile(String::isBlank).count(), lines.size());
    StringBuilder post = new StringBuilder();
    boolean kept = true;
    int at = 0;
    for (; at < rest.size() && !rest.get(at).isBlank(); at++) {
      String name = fieldName(rest.get(at));
      kept = name.isEmpty() ? kept : !name.matches("message|mime-version|content-.*");
      post.append(kept ? rest.get(at) + "\n" : "");
    }
    post.append("Content-Type: text/plain; charset=").append(Charsets.label(charset)).append('\n');
    rest.subList(at, rest.size()).forEach(line -> post.append(line).append('\n'));
    return Content.of(post.toString().getBytes(charset));
  }

  private static String fieldName(String line) {
    Matcher field = FIELD.matcher(line);
    return field.matches() ? field.group(1).toLowerCase(Locale.ROOT) : "";
  }
}
