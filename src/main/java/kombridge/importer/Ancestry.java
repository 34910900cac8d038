package kombridge.importer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.ProtocolException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.kom.Access;
import kombridge.kom.AuxTag;
import kombridge.kom.Bytes;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.mime.Charsets;
import kombridge.mime.Content;
import kombridge.mime.ContentField;
import kombridge.mime.Headers;
import kombridge.mime.Mail;
import kombridge.mime.Mailbox;
import kombridge.mime.Part;
import kombridge.mime.Plain;
import kombridge.store.KeptFiles;
import kombridge.store.Served;
import kombridge.tidy.Ancestor;
import kombridge.tidy.Tidier;

/**
 * Looks up, in the forecast and the server, the values that {@link Tidier} works with. It serves
 * one batch.
 */
final class Ancestry {
  private static final int MOST_ANCESTORS = 60;
  private static final int MOST_CHARACTERS = 1_000_000;
  private static final int MOST_FILES = 40;

  private final Connection kom;
  private final Config config;
  private final Served served;
  private final AncestorCache cache;
  private final KeptFiles files;
  private final Forecast forecast;

  /** For the forecast's texts, whose numbers may turn out to be those of others. */
  private final AncestorCache comingCache = new AncestorCache();

  private final Map<TextNo, Optional<TextStat>> stats = new HashMap<>();

  Ancestry(
      Connection kom,
      Config config,
      Served served,
      AncestorCache cache,
      KeptFiles files,
      Forecast forecast) {
    this.forecast = forecast;
    this.served = served;
    this.kom = kom;
    this.config = config;
    this.cache = cache;
    this.files = files;
  }

  /** The chain of ancestors ends at one that a reader in some of the conferences lacks. */
  Tidier.Context of(Mail mail, Optional<TextNo> parent, List<ConfNo> conferences)
      throws IOException {
    Map<TextNo, TextStat> chain = new LinkedHashMap<>();
    List<Ancestor> ancestors = new ArrayList<>();
    Optional<TextNo> next = parent;
    int size = 0;
    while (next.isPresent()
        && !chain.containsKey(next.get())
        && chain.size() < MOST_ANCESTORS
        && size < MOST_CHARACTERS) {
      Optional<TextStat> stat = statIn(next.get(), conferences);
      if (stat.isPresent()) {
        chain.put(next.get(), stat.get());
        ancestors.add(ancestor(next.get(), stat.get()));
        size += ancestors.get(ancestors.size() - 1).size();
      }
      next = stat.flatMap(found -> found.parents().stream().findFirst());
    }
    List<Conference> lists =
        conferences.stream().flatMap(number -> served.get(number).stream()).toList();
    return new Tidier.Context(
        ancestors, repeated(mail, chain.values(), conferences), lists, config.lists().wording());
  }

  private Optional<TextStat> statIn(TextNo text, List<ConfNo> conferences) throws IOException {
    Optional<TextStat> coming = forecast.text(text).map(Forecast.Text::stat);
    if (coming.isEmpty() && !stats.containsKey(text)) {
      try {
        stats.put(text, new Access(kom).text(text));
      } catch (ProtocolException e) {
        stats.put(text, Optional.empty());
      }
    }
    return coming
        .or(() -> stats.getOrDefault(text, Optional.empty()))
        .filter(stat -> stat.recipients().containsAll(conferences));
  }

  private Ancestor ancestor(TextNo text, TextStat stat) throws IOException {
    boolean coming = forecast.text(text).isPresent();
    Optional<Ancestor> known = (coming ? comingCache : cache).get(text);
    if (known.isPresent()) {
      return known.get();
    }
    ContentField type = ContentField.parse(stat.firstAux(AuxTag.CONTENT_TYPE).orElse("text/plain"));
    String[] halves =
        (Charsets.decode(type.isPlainText() ? content(text) : new byte[0], type.charset()) + "\n")
            .split("\n", 2);
    boolean imported = coming || stat.author().equals(config.lyskom().person());
    Headers headers = imported ? mailHeaders(stat, halves[0]) : writtenHeaders(stat, halves[0]);
    Ancestor ancestor = new Ancestor(text, headers, halves[1]);
    (coming ? comingCache : cache).add(ancestor);
    return ancestor;
  }

  /** The aux-items stand in for headers that were not kept, since the first of a name counts. */
  private static Headers mailHeaders(TextStat stat, String subject) throws IOException {
    String lines =
        stat.firstAux(AuxTag.MX_MISC).map(kept -> kept + "\n").orElse("")
            + fields(subject, stat.firstAux(AuxTag.MX_DATE).orElse(""))
            + "\nTo: "
            + Plain.line(String.join(", ", stat.aux(AuxTag.MX_TO)))
            + "\nCc: "
            + Plain.line(String.join(", ", stat.aux(AuxTag.MX_CC)));
    return Headers.parse(lines)
        .withAuthor(
            new Mailbox(
                stat.firstAux(AuxTag.MX_AUTHOR).orElse(""),
                stat.firstAux(AuxTag.MX_FROM).orElse("")));
  }

  /** What the mail said that a text written in LysKOM has left as. */
  private Headers writtenHeaders(TextStat stat, String subject) throws IOException {
    String name = new Access(kom).conference(stat.author()).map(ConfStat::name).orElse("");
    return Headers.parse(fields(subject, stat.created().toString()))
        .withAuthor(new Mailbox(name, ""));
  }

  private static String fields(String subject, String date) {
    return "Subject: " + Plain.line(subject) + "\nDate: " + Plain.line(date);
  }

  private byte[] content(TextNo text) throws IOException {
    Optional<Bytes> coming = forecast.text(text).map(found -> found.planned().content());
    return (coming.isPresent()
            ? coming
            : kom.callUnless(Calls.getText(text), KomError.NO_SUCH_TEXT))
        .map(Bytes::toArray)
        .orElse(new byte[0]);
  }

  private Map<Part, TextNo> repeated(
      Mail mail, Collection<TextStat> chain, List<ConfNo> conferences) throws IOException {
    List<Part.File> own =
        mail.parts().stream()
            .filter(Part.File.class::isInstance)
            .map(Part.File.class::cast)
            .toList();
    List<TextNo> parts =
        own.isEmpty()
            ? List.of()
            : chain.stream()
                .flatMap(stat -> stat.byAuthor().aux(AuxTag.MX_MIME_PART_IN).stream())
                .flatMap(number -> TextNo.parse(number).stream())
                .limit(MOST_FILES)
                .toList();
    Map<Part, TextNo> repeated = new HashMap<>();
    for (TextNo part : parts) {
      if (statIn(part, conferences).isPresent()) {
        Content theirs = file(part);
        for (Part.File file : own) {
          if (file.content().hasSameBytes(theirs)) {
            repeated.putIfAbsent(file, part);
          }
        }
      }
    }
    return repeated;
  }

  private Content file(TextNo part) throws IOException {
    Optional<PlannedText.Kept> coming =
        forecast.text(part).flatMap(found -> found.planned().kept());
    if (coming.isPresent()) {
      return coming.get().file().content();
    }
    Optional<Path> kept = files.announcedBy(part).map(files::path).filter(Files::exists);
    if (kept.isPresent()) {
      return Content.of(kept.get());
    }
    byte[] content = content(part);
    return Content.of(
        Arrays.copyOfRange(
            content, new String(content, ISO_8859_1).indexOf('\n') + 1, content.length));
  }
}
