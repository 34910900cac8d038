package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import kombridge.kom.ConfNo;
import org.apiguardian.api.API;

/**
 * How a mail came, and where it is to go.
 *
 * @param sender empty for a bounce
 * @param withHeaders whether the body is to start with a few of the headers
 */
public record Envelope(
    Kind kind,
    String sender,
    List<ConfNo> targets,
    @API(status = INTERNAL) Optional<Detail> detail,
    boolean withHeaders) {
  private static final Pattern PLACE = Pattern.compile("(0|[1-9]\\d{0,17})(?:\\.([1-9]\\d{0,8}))?");

  @API(status = INTERNAL)
  public Envelope {}

  /** An envelope whose detail is given as {@link #request} has it. */
  public Envelope(
      Kind kind, String sender, List<ConfNo> targets, String request, boolean withHeaders) {
    this(kind, sender, targets, parse(kind, request), withHeaders);
  }

  /** What is to become of a mail. */
  public enum Kind {
    /** It becomes texts, and may be passed on to subscribers. */
    MAIL,
    /** It becomes texts, and is never passed on. */
    ARCHIVE,
    /** It is no mail but a subject, a line feed and a body, from the gateway itself. */
    NOTICE,
    /** It is for the gateway: a bounce, or a wish to join or leave. */
    REQUEST,
    /** It was sent to a conference, but becomes texts for the one reader whom it concerns. */
    @API(status = INTERNAL)
    FORWARDED
  }

  /** What only some kinds of mail have. */
  @API(status = INTERNAL)
  public sealed interface Detail {
    /** The form that is stored. Fingerprints depend on it, so it must not change. */
    String text();
  }

  /** What a {@link Kind#REQUEST} asks for: the text after the plus sign in its address. */
  @API(status = INTERNAL)
  public record Asked(String text) implements Detail {
    /** The first word, without the token or the stamp that may follow it. */
    public String name() {
      return text.split("-", 2)[0];
    }
  }

  /**
   * Where a mail stands in the archive that it came from.
   *
   * @param post its position in the digest at that place, from 1; zero if it is not from a digest
   */
  @API(status = INTERNAL)
  public record Place(long mail, int post) implements Detail {
    @Override
    public String text() {
      return post == 0 ? Long.toString(mail) : mail + "." + post;
    }
  }

  /** Present for every {@link Kind#REQUEST}. */
  @API(status = INTERNAL)
  public Optional<Asked> asked() {
    return detail.filter(Asked.class::isInstance).map(Asked.class::cast);
  }

  /** Present for mail from an archive, also after it has been forwarded. */
  @API(status = INTERNAL)
  public Optional<Place> place() {
    return detail.filter(Place.class::isInstance).map(Place.class::cast);
  }

  /**
   * For {@link Kind#REQUEST}, what follows the plus sign in the address; for {@link Kind#ARCHIVE},
   * the mail's place in its archive; else empty.
   *
   * @deprecated The gateway no longer uses it, since it is several things in one string.
   */
  @Deprecated
  public String request() {
    return column();
  }

  String column() {
    return detail.map(Detail::text).orElse("");
  }

  private static Optional<Detail> parse(Kind kind, String column) {
    if (kind != Kind.REQUEST && column.isEmpty()) {
      return Optional.empty();
    }
    Matcher place = PLACE.matcher(column);
    if (kind == Kind.REQUEST || !place.matches()) {
      return Optional.of(new Asked(column));
    }
    int post = place.group(2) == null ? 0 : Integer.parseInt(place.group(2));
    return Optional.of(new Place(Long.parseLong(place.group(1)), post));
  }
}
