package kombridge.mime;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;

/**
 * Some of a mail's body.
 *
 * @param text all of it as prose, also if it holds a patch
 * @param markup the type of markup that it was made from; empty for plain text
 */
record Passage(String text, Headers headers, String markup, Optional<PatchText> patch) {
  /** The passages as one text, with any patch cleaned like prose. */
  static String words(List<Passage> passages) {
    return passages.stream().map(Passage::text).collect(joining("\n\n"));
  }

  /** The passages as one text, with any patch as it was sent. */
  static String shown(List<Passage> passages) {
    return Patches.trimEnd(
        passages.stream()
            .map(
                one ->
                    one.patch
                        .map(found -> Uuencoded.extract(found.shown()).rest())
                        .orElse(one.text))
            .map(text -> text.endsWith("\n") ? text : text + "\n")
            .collect(joining("\n")));
  }
}
