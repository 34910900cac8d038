package kombridge.tidy;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import kombridge.config.Conference;
import kombridge.mime.Headers;

/** What a mail's own list is called, by which its tag and its footer are known. */
final class ListNames {
  private static final Pattern TAG = Pattern.compile("\\[([^\\[\\]]{1,60})] *");
  private static final Pattern AUTHORS_TAG =
      Pattern.compile(
          "(?i).*\\b(patch|rfc|ann|announce\\w*|bug|ot|solved|job|help|urgent|vote|fwd?)\\b.*|.*[\\s:].*");
  private static final Pattern DOUBLED_RE = Pattern.compile("(?i)^(re: *)(re: *)+");
  private static final List<String> ADDRESS_FIELDS =
      List.of("List-Post", "X-BeenThere", "X-Mailing-List", "Mailing-List");
  private static final Pattern ADDRESS = Pattern.compile("[\\w.+-]{1,64}@[\\w.-]+");
  private static final Pattern TOP_DOMAIN = Pattern.compile("(@.*)\\.\\w+>?$");
  private static final Pattern PIPERMAIL_FROM = Pattern.compile("\\S+ at \\S+ \\(.*");
  private static final Pattern WORD = Pattern.compile("\\p{L}+");

  /** The list's names: the part of its address before the at sign, and the like. */
  private final Set<String> names = new HashSet<>();

  /** Those, and every other word in its address and its description. */
  private final Set<String> words = new HashSet<>();

  private final boolean pipermail;

  ListNames(Headers headers, List<Conference> conferences) {
    List<String> addresses = new ArrayList<>();
    for (Conference conference : conferences) {
      addresses.add(conference.list().orElse(conference.address() + "@"));
      addresses.add(conference.hosting().subjectPrefix().replace("[", "").replace("]", "") + "@");
    }
    for (String field : ADDRESS_FIELDS) {
      Matcher address = ADDRESS.matcher(headers.text(field));
      if (address.find()) {
        addresses.add(address.group());
      }
    }
    String id = headers.text("List-Id");
    addresses.add(String.join("@", id.substring(id.lastIndexOf('<') + 1).split("\\.", 2)));
    words.addAll(wordsOf(id.substring(0, Math.max(0, id.indexOf('<')))));
    // Pipermail keeps none of these headers, and writes From in a way of its own.
    pipermail = id.isEmpty() && PIPERMAIL_FROM.matcher(headers.text("From")).matches();
    if (pipermail) {
      Matcher tag = TAG.matcher(headers.text("Subject"));
      if (tag.find() && !AUTHORS_TAG.matcher(tag.group(1)).matches()) {
        addresses.add(tag.group(1) + "@");
      }
    }
    for (String address : addresses) {
      names.add(address.split("@", 2)[0].toLowerCase(Locale.ROOT));
      words.addAll(wordsOf(TOP_DOMAIN.matcher(address).replaceFirst("$1")));
    }
    names.remove("");
  }

  /** Whether the mail comes from pipermail's archive. */
  boolean isPipermail() {
    return pipermail;
  }

  /** The subject without the tag, wherever among its "Re:" marks that stands. */
  String untagged(String subject) {
    String rest =
        TAG.matcher(subject)
            .replaceAll(tag -> isOurs(tag.group(1)) ? "" : Matcher.quoteReplacement(tag.group()))
            .strip();
    return rest.isEmpty() || rest.equals(subject)
        ? subject
        : DOUBLED_RE.matcher(rest).replaceFirst("$1");
  }

  /** A word from a list's description alone, such as [linux] or [kernel], is the author's. */
  private boolean isOurs(String tag) {
    List<String> own = wordsOf(tag);
    String joined = String.join("", own);
    return !own.isEmpty()
        && names.stream()
            .map(ListNames::wordsOf)
            .anyMatch(
                name ->
                    String.join("", name).equals(joined)
                        || (!name.isEmpty()
                            && own.contains(name.get(0))
                            && words.containsAll(own)));
  }

  private static List<String> wordsOf(String text) {
    return WORD.matcher(text.toLowerCase(Locale.ROOT)).results().map(MatchResult::group).toList();
  }

  boolean isNamedIn(String footer) {
    String text = footer.toLowerCase(Locale.ROOT);
    return names.stream()
        .filter(text::contains)
        .anyMatch(
            name ->
                Pattern.compile("(?<![\\w.-])" + Pattern.quote(name) + "(?!\\w)")
                    .matcher(text)
                    .find());
  }
}
