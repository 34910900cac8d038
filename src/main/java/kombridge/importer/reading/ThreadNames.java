package kombridge.importer.reading;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import kombridge.mime.Headers;

/**
 * The names by which mails refer to each other: Message-IDs, and Outlook's Thread-Index.
 *
 * @param own what replies may call this mail
 * @param parents what this mail calls its parent and its further ancestors, the nearest first
 */
public record ThreadNames(List<String> own, List<String> parents) {
  /** Where a list or a relay that gives a mail a new ID leaves the old one. */
  private static final List<String> FORMER_IDS =
      List.of(
          "X-Original-Message-ID",
          "Original-Message-ID",
          "X-Google-Original-Message-ID",
          "X-Microsoft-Original-Message-ID",
          "X-Orig-Message-ID",
          "Resent-Message-ID");

  private static final int MOST_NAMES = 100;

  /**
   * A Thread-Index is 22 bytes for the conversation and 5 for each reply on the way to the mail.
   */
  private static final int INDEX_ROOT = 22;

  private static final int INDEX_STEP = 5;

  public static ThreadNames of(Headers headers) {
    Set<String> own = new LinkedHashSet<>(headers.messageId().stream().toList());
    FORMER_IDS.forEach(name -> headers.ids(name).stream().limit(2).forEach(own::add));
    Set<String> parents = new LinkedHashSet<>(parentIds(headers));
    byte[] index = threadIndex(headers);
    for (int length = index.length; length >= INDEX_ROOT; length -= INDEX_STEP) {
      (length == index.length ? own : parents)
          .add("thread-index:" + new Hasher().add(Arrays.copyOf(index, length)).finish());
    }
    parents.removeAll(own);
    return new ThreadNames(List.copyOf(own), parents.stream().limit(MOST_NAMES).toList());
  }

  ThreadNames alsoCalled(List<String> further) {
    List<String> all = Stream.concat(own.stream(), further.stream()).distinct().toList();
    return new ThreadNames(all, parents.stream().filter(name -> !all.contains(name)).toList());
  }

  /** In-Reply-To, and then References from its end. */
  public static List<String> parentIds(Headers headers) {
    List<String> references = new ArrayList<>(headers.ids("References"));
    Collections.reverse(references);
    List<String> answered = new ArrayList<>(headers.ids("In-Reply-To"));
    // Old mailers write: Message from Joe <joe@example.com> of "Tue" <id@example.com>
    if (answered.size() > 1 && !headers.text("In-Reply-To").startsWith("<")) {
      Collections.reverse(answered);
    }
    return Stream.concat(answered.stream(), references.stream())
        .distinct()
        .limit(MOST_NAMES)
        .toList();
  }

  private static byte[] threadIndex(Headers headers) {
    String text = headers.text("Thread-Index");
    try {
      return text.isEmpty() || text.length() > 2000
          ? new byte[0]
          : Base64.getMimeDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      return new byte[0];
    }
  }
}
