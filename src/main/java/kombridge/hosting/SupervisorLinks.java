package kombridge.hosting;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import kombridge.audience.Readers;
import kombridge.config.Config;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.store.Stamps;
import kombridge.store.Store;

/**
 * Makes and checks the links to a supervisor's pages. A link names a conference, the letterbox or
 * closed conference that it was sent to, and when it expires. Nothing is stored.
 *
 * <p>A link cannot tell its readers apart, so its key also has a mark of who they are. It is void
 * while they are others than when it was made.
 */
public final class SupervisorLinks {
  public static final int DAYS = 5;

  private static final int MARK = 8;
  private static final int SIGNATURE = 24;
  private static final Pattern TOKEN =
      Pattern.compile("((\\d{1,9})-(\\d{1,9})-(\\d{1,12})-([0-9a-f]{8}))([0-9a-f]{24})");

  /** What a link says that this gateway has signed, and that has not expired. */
  public record Claim(ConfNo conference, ConfNo reader, Instant expires, String mark) {}

  /** The holder of a link that is still good. */
  public record Holder(Asker asker, ConfStat conference) {}

  private final Store store;

  public SupervisorLinks(Store store) {
    this.store = store;
  }

  /** Empty if there are no pages, or the reader is open to all or does not supervise. */
  public Optional<String> make(Access access, ConfStat conference, ConfNo reader)
      throws IOException {
    Optional<Config.Web> web = store.config().web();
    Optional<ConfStat> entitled =
        web.isEmpty() ? Optional.empty() : entitled(access, conference, reader);
    if (entitled.isEmpty()) {
      return Optional.empty();
    }
    long expires = store.clock().instant().plus(Duration.ofDays(DAYS)).getEpochSecond();
    String claim =
        conference.number()
            + "-"
            + reader
            + "-"
            + expires
            + "-"
            + mark(access, conference, entitled.get());
    return Optional.of(web.orElseThrow().url() + "/manage/" + claim + sign(claim, SIGNATURE));
  }

  /** Whether a letter to a supervisor is read only by supervisors. */
  public static boolean mayGoByLetter(Access access, ConfStat conference, ConfNo person)
      throws IOException {
    return person.equals(conference.supervisor())
        || members(access, person).stream().allMatch(person::equals);
  }

  /** Empty for a token that is forged, cut or too old. It needs no lyskomd. */
  public Optional<Claim> read(String token) {
    Matcher parts = TOKEN.matcher(token);
    if (!parts.matches()
        || !MessageDigest.isEqual(
            sign(parts.group(1), SIGNATURE).getBytes(US_ASCII),
            parts.group(6).getBytes(US_ASCII))) {
      return Optional.empty();
    }
    return Optional.of(
            new Claim(
                ConfNo.parse(parts.group(2)).orElseThrow(),
                ConfNo.parse(parts.group(3)).orElseThrow(),
                Instant.ofEpochSecond(Long.parseLong(parts.group(4))),
                parts.group(5)))
        .filter(claim -> store.clock().instant().isBefore(claim.expires()));
  }

  /** Empty unless lyskomd says that those who got the link still supervise the conference. */
  public Optional<Holder> holder(Access access, Claim claim) throws IOException {
    Optional<ConfStat> found = access.conference(claim.conference());
    if (found.isEmpty()) {
      return Optional.empty();
    }
    ConfStat conference = found.get();
    Optional<ConfStat> reader = entitled(access, conference, claim.reader());
    if (reader.isEmpty() || !mark(access, conference, reader.get()).equals(claim.mark())) {
      return Optional.empty();
    }
    // The name is stored so that the log can show who has asked.
    store.served().noteName(reader.get());
    return Optional.of(new Holder(Asker.supervisor(reader.get(), conference), conference));
  }

  private static Optional<ConfStat> entitled(Access access, ConfStat conference, ConfNo number)
      throws IOException {
    Optional<ConfStat> reader = access.conference(number).filter(Readers::isPrivate);
    return reader.isPresent()
            && (number.equals(conference.supervisor())
                || (reader.get().letterbox() && access.supervises(number, conference)))
        ? reader
        : Optional.empty();
  }

  /** After a crash lyskomd gives out numbers again, so the times of creation count too. */
  private String mark(Access access, ConfStat conference, ConfStat reader) throws IOException {
    List<String> members =
        members(access, reader.number()).stream().map(ConfNo::toString).sorted().toList();
    return sign(
        "readers " + List.of(conference.created(), reader.created(), reader.supervisor(), members),
        MARK);
  }

  private static List<ConfNo> members(Access access, ConfNo conference) throws IOException {
    return access.members(conference).stream().map(ConfStat::number).toList();
  }

  private String sign(String text, int digits) {
    return store.stamps().sign(Stamps.Use.MANAGE, text).substring(0, digits);
  }
}
