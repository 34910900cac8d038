package kombridge.personal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import kombridge.audience.PersonalLetters;
import kombridge.exporter.Gatherer;
import kombridge.kom.Access;
import kombridge.kom.AuxTag;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.mime.Headers;

/**
 * The imported mail that a text comments: that text's own, or for an attachment the mail that it
 * came with.
 *
 * @param texts the commented text, and then the mail's if that is another
 * @param mail the mail whose author a client shows, which may be a forwarded one
 * @param outermost the mail that the gateway got, in which that one may be forwarded
 */
record Commented(
    Map<TextNo, TextStat> texts,
    PersonalLetters.Answered mail,
    PersonalLetters.Answered outermost) {
  private static final int DEEPEST_FORWARD = 20;

  static Optional<Commented> by(TextStat stat, Access access, Gatherer gatherer)
      throws IOException {
    for (TextNo parent : stat.parents()) {
      Map<TextNo, TextStat> mails = new LinkedHashMap<>();
      Map<TextNo, TextStat> texts = new LinkedHashMap<>();
      List<Headers> headers = new ArrayList<>();
      Optional<TextNo> next = Optional.of(parent);
      for (int depth = 0; next.isPresent() && depth < DEEPEST_FORWARD; depth++) {
        TextNo number = next.get();
        Optional<TextStat> found =
            access.text(number).filter(its -> gatherer.isImported(number, its));
        if (found.isEmpty()) {
          break;
        }
        TextStat text = found.get().byAuthor();
        texts.putIfAbsent(parent, text);
        next = text.owner();
        Optional<String> lines = text.firstAux(AuxTag.MX_MISC);
        if (lines.isPresent() || (next.isEmpty() && text.hasMailHeaders())) {
          mails.put(number, text);
          headers.add(Headers.parse(lines.orElse("")));
        }
      }
      if (!mails.isEmpty()) {
        Map.Entry<TextNo, TextStat> nearest = mails.entrySet().iterator().next();
        texts.put(nearest.getKey(), nearest.getValue());
        return Optional.of(
            new Commented(
                texts,
                new PersonalLetters.Answered(nearest.getValue(), headers),
                new PersonalLetters.Answered(
                    List.copyOf(mails.values()).get(mails.size() - 1),
                    headers.subList(mails.size() - 1, mails.size()))));
      }
    }
    return Optional.empty();
  }
}
