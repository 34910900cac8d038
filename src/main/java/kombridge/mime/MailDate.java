package kombridge.mime;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * A Date as its sender wrote it, in RFC 5322's form, an obsolete one, ISO 8601's or asctime's.
 * Jakarta Mail reads only the first two, and takes unknown zones for UTC.
 *
 * @param zone empty if it is missing or unknown
 */
public record MailDate(LocalDateTime time, Optional<ZoneOffset> zone) {
  private static final List<String> MONTHS =
      List.of(
          "jan",
          "feb",
          "mar",
          "apr",
          "may|maj|mai",
          "jun",
          "jul",
          "aug",
          "sep",
          "oct|okt",
          "nov",
          "dec|dez");
  private static final String CLOCK =
      "(?<hour>\\d\\d?) ?[:.] ?(?<minute>\\d\\d?)(?: ?[:.] ?(?<second>\\d\\d?)(?:[.,]\\d+)?)?(?:"
          + " ?(?<half>[ap]m)\\b)?";
  private static final String WEEKDAY = "(?:\\p{L}+\\.? ?,? ?)??";
  private static final String MONTH = "(?<month>[a-z]{3})[a-z]*\\.?";
  private static final List<Pattern> FORMS =
      Stream.of(
              WEEKDAY
                  + "(?<day>\\d\\d?)\\.?[ -]?"
                  + MONTH
                  + "[ -]?(?<year>\\d{2,4}),? (?:at )?"
                  + CLOCK
                  + "(?<zone>.*)",
              "(?<year>\\d{4})[-/](?<month>\\d\\d?)[-/](?<day>\\d\\d?)[t ]" + CLOCK + "(?<zone>.*)",
              WEEKDAY
                  + "\\b"
                  + MONTH
                  + " (?<day>\\d\\d?),? (?<year>\\d{4}),? (?:at )?"
                  + CLOCK
                  + "(?<zone>.*)",
              WEEKDAY
                  + "\\b"
                  + MONTH
                  + " (?<day>\\d\\d?) "
                  + CLOCK
                  + "(?=.*? (?<year>\\d{4})\\b)(?<zone>.*)")
          .map(Pattern::compile)
          .toList();
  private static final Pattern GAP = Pattern.compile("[\\s\"]+");
  private static final Pattern OFFSET = Pattern.compile("([+-])(\\d\\d?):?(\\d\\d)?(?!\\d)");
  private static final Map<String, Integer> ZONES =
      zones(
          "ut utc gmt z wet=0",
          "bst cet met mez west=60",
          "cest mest mesz eet=120",
          "eest msk=180",
          "hkt sgt awst=480",
          "jst kst=540",
          "aest=600",
          "aedt=660",
          "nzst=720",
          "nzdt=780",
          "edt=-240",
          "est cdt=-300",
          "cst mdt=-360",
          "mst pdt=-420",
          "pst akdt=-480",
          "akst=-540",
          "hst=-600");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);
  private static final DateTimeFormatter ZONE = DateTimeFormatter.ofPattern(" xx", Locale.ROOT);

  private static Map<String, Integer> zones(String... rows) {
    Map<String, Integer> minutes = new HashMap<>();
    for (String row : rows) {
      String[] halves = row.split("=", 2);
      Stream.of(halves[0].split(" ", -1))
          .forEach(name -> minutes.put(name, Integer.valueOf(halves[1])));
    }
    return Map.copyOf(minutes);
  }

  @API(status = INTERNAL)
  public static Optional<MailDate> parse(String value) {
    String text =
        GAP.matcher(AddressParser.withoutComments(Plain.shorten(value, 300)))
            .replaceAll(" ")
            .strip()
            .toLowerCase(Locale.ROOT);
    return FORMS.stream()
        .map(form -> form.matcher(text))
        .filter(Matcher::matches)
        .flatMap(form -> read(form).stream())
        .findFirst();
  }

  private static Optional<MailDate> read(Matcher form) {
    String name = form.group("month");
    int month =
        name.length() < 3
            ? Integer.parseInt(name)
            : IntStream.range(0, 12)
                    .filter(i -> MONTHS.get(i).contains(name))
                    .findFirst()
                    .orElse(-1)
                + 1;
    int written = number(form, "year");
    int year = written < 50 ? 2000 + written : written < 1000 ? 1900 + written : written;
    String half = form.group("half");
    int hour =
        half == null
            ? number(form, "hour")
            : number(form, "hour") % 12 + (half.equals("pm") ? 12 : 0);
    int second = number(form, "second");
    try {
      LocalDateTime time =
          LocalDateTime.of(
              year,
              month,
              number(form, "day"),
              hour,
              number(form, "minute"),
              second == 60 ? 59 : second);
      return Optional.of(new MailDate(time, zone(form.group("zone"))));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  private static Optional<ZoneOffset> zone(String text) {
    Matcher offset = OFFSET.matcher(text);
    Optional<Integer> minutes =
        offset.find()
            ? Optional.of(offset)
                .filter(o -> o.group(3) == null || Integer.parseInt(o.group(3)) < 60)
                .map(
                    o ->
                        (o.group(1).equals("-") ? -1 : 1)
                            * (Integer.parseInt(o.group(2)) * 60
                                + (o.group(3) == null ? 0 : Integer.parseInt(o.group(3)))))
            : Stream.of(text.split(" ", -1))
                .filter(ZONES::containsKey)
                .findFirst()
                .map(ZONES::get)
                .map(usual -> text.contains(" dst") ? usual + 60 : usual);
    return minutes.filter(m -> Math.abs(m) <= 18 * 60).map(m -> ZoneOffset.ofTotalSeconds(m * 60));
  }

  private static int number(Matcher form, String group) {
    return form.group(group) == null ? 0 : Integer.parseInt(form.group(group));
  }

  /** As in {@code 2026-03-03 10:20:30 +0100}. */
  @Override
  public String toString() {
    return TIME.format(time) + zone.map(ZONE::format).orElse("");
  }

  /** A date without a known zone is taken to be in UTC. */
  @API(status = INTERNAL)
  public Instant instant() {
    return time.toInstant(zone.orElse(ZoneOffset.UTC));
  }
}
