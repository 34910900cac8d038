package kombridge.tidy;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collection;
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
  private static final List<String> LINK_FIELDS =
      List.of("List-Archive", "List-Help", "List-Subscribe", "List-Unsubscribe");
  private static final Pattern ADDRESS = Pattern.compile("[\\w.+-]{1,64}@[\\w.-]+");
  private static final Pattern TOP_DOMAIN = Pattern.compile("(@.*)\\.\\w+>?$");
  private static final Pattern PIPERMAIL_FROM = Pattern.compile("\\S+ \\p{L}{1,2} \\S+ \\(.*");
  private static final Pattern COMMAND_SUFFIX =
      Pattern.compile(
          "[-+](bounces|help|join|leave|owner|request|subscribe|unsubscribe)([-+][\\w.=+-]*)?$");
  private static final Set<String> MANAGERS = Set.of("majordomo", "sympa", "listserv");

  /** The pages that managers link to. Those in the first group must end in the list's name. */
  private static final Pattern PAGE =
      Pattern.compile(
          "[a-z]+://[^?]*?/(?:(?:listinfo|options|lists?|group|g|info|wws|sympa)/([^/?]+)/?"
              + "|(?:msgid|topic)/([^/?]+)/[^?]+|opt_?out|majordomo-info\\.html)(?:\\?[\\w=&-]*)?");

  private static final Pattern WORD = Pattern.compile("\\p{L}+");

  /** The list's names: the part of its address before the at sign, and the like. */
  private final Set<String> names = new HashSet<>();

  /** Every word in the list's names, addresses and description. */
  private final Set<String> words = new HashSet<>();

  /** What its headers say, such as the link for leaving it. */
  private final String listFields;

  private final boolean pipermail;

  ListNames(Headers headers, Collection<Conference> conferences) {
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
    listFields =
        LINK_FIELDS.stream().map(headers::text).collect(joining(" ")).toLowerCase(Locale.ROOT);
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

  /** Whether the tag is the list's. One that only its description has, such as [linux], is not. */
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

  /** Whether the word is part of the list's name, or one of its addresses or pages. */
  boolean owns(Words.Word word) {
    return switch (word.kind()) {
      case ADDRESS -> isName(word.text()) || MANAGERS.contains(word.text().split("@", 2)[0]);
      case LINK -> listFields.contains("<" + word.text() + ">") || isPage(word.text());
      default -> words.contains(word.text()) || isNumberInAName(word.text());
    };
  }

  private boolean isNumberInAName(String number) {
    return names.stream().anyMatch(name -> List.of(name.split("\\D+", -1)).contains(number));
  }

  private boolean isName(String address) {
    String local = address.split("@", 2)[0];
    return names.contains(local) || names.contains(COMMAND_SUFFIX.matcher(local).replaceFirst(""));
  }

  private boolean isPage(String link) {
    Matcher page = PAGE.matcher(link);
    if (!page.matches()) {
      return false;
    }
    String name = page.group(1) != null ? page.group(1) : page.group(2);
    return name == null || names.contains(name) || names.contains(name.split("\\.", 2)[0]);
  }
}
