package kombridge.mime;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.wording.Sentence;
import kombridge.wording.Wording;
import org.apiguardian.api.API;

/** Gives a mail's reader its patches exactly: in the body if one text can do so, else as a file. */
@API(status = API.Status.INTERNAL)
public final class PatchedBody {
  private static final String NAME = "exact.patch";

  private PatchedBody() {}

  /**
   * The mail with another body.
   *
   * @param prose the mail with its patches cleaned like other text
   * @param body its body with the patches as they are shown
   */
  static Mail of(Mail prose, String body, List<PatchText> patches) {
    boolean safe = patches.stream().allMatch(PatchText::isSafe);
    List<Optional<Charset>> needed =
        patches.stream()
            .map(PatchText::charset)
            .filter(charset -> !charset.equals(Optional.of(US_ASCII)))
            .distinct()
            .toList();
    Optional<Charset> charset =
        needed.size() == 1
            ? needed.get(0).filter(found -> safe && found.newEncoder().canEncode(body))
            : Optional.empty();
    boolean exact = safe && (needed.isEmpty() || charset.isPresent());
    return new Mail(
        prose.headers(),
        prose.bodyHeaders(),
        exact ? body : note(Wording.ENGLISH) + body,
        prose.htmlOnly(),
        exact
            ? prose.parts()
            : Stream.concat(prose.parts().stream(), Stream.of(file(patches, safe))).toList(),
        new Mail.Origin(
            prose.origin().entity(),
            prose.origin().unpacked(),
            charset,
            Optional.of(prose),
            prose.origin().stepsLeft()));
  }

  /**
   * The body with its leading note on an inexact patch, if it has one, in this language. A mail is
   * read with the English note, so that its fingerprints do not depend on the site's language.
   */
  public static String withNoteIn(Wording wording, String body) {
    return (body.startsWith("[") ? Wording.all().stream() : Stream.<Wording>empty())
        .map(PatchedBody::note)
        .filter(body::startsWith)
        .findFirst()
        .map(old -> note(wording) + body.substring(old.length()))
        .orElse(body);
  }

  private static String note(Wording wording) {
    return "[" + wording.say(Sentence.INEXACT_PATCH, NAME) + "]\n\n";
  }

  /** Clients show a file of text, so one that is not safe to show is typed as binary. */
  private static Part.File file(List<PatchText> patches, boolean safe) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    patches.forEach(patch -> bytes.writeBytes(patch.bytes(UTF_8)));
    byte[] data = bytes.toByteArray();
    return Part.File.of(
        safe ? "text/plain" : "application/octet-stream",
        "",
        NAME,
        Headers.NONE,
        Content.of(data),
        data);
  }
}
