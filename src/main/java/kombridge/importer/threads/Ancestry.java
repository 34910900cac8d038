package kombridge.importer.threads;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.ProtocolException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import kombridge.config.Conference;
import kombridge.importer.lookup.Snapshot;
import kombridge.kom.AuxTag;
import kombridge.kom.Bytes;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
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
import kombridge.store.Store;
import kombridge.tidy.Ancestor;
import kombridge.tidy.Tidier;

/**
 * Looks up, in the forecast and the server, the values that {@link Tidier} works with. It serves
 * one batch.
 */
public final class Ancestry {
  private static final int MOST_ANCESTORS = 60;
  private static final int MOST_CHARACTERS = 1_000_000;
  private static final int MOST_FILES = 40;

  private final Store store;
  private final Snapshot snapshot;
  private final Cache cache;
  private final Forecast forecast;

  /** The forecast's texts are cached for this batch only, since others may get their numbers. */
  private final Cache comingCache = new Cache();

  private final Map<TextNo, Optional<TextStat>> stats = new HashMap<>();

  public Ancestry(Store store, Snapshot snapshot, Cache cache, Forecast forecast) {
    this.store = store;
    this.snapshot = snapshot;
    this.cache = cache;
    this.forecast = forecast;
  }

  /**
   * The chain of ancestors stops before the first that is not in all of the conferences, since some
   * readers could not follow a reference to it.
   */
  public Tidier.Context of(Mail mail, Optional<TextNo> parent, List<ConfNo> conferences)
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
    Map<Conference, String> lists = new HashMap<>();
    for (ConfNo number : conferences) {
      store.served().get(number).ifPresent(list -> lists.put(list, store.served().name(number)));
    }
    return new Tidier.Context(
        ancestors,
        repeated(mail, chain.values(), conferences),
        lists,
        snapshot.config().lists().wording());
  }

  private Optional<TextStat> statIn(TextNo text, List<ConfNo> conferences) throws IOException {
    Optional<TextStat> coming = forecast.text(text).map(Forecast.Text::stat);
    if (coming.isEmpty() && !stats.containsKey(text)) {
      try {
        stats.put(text, snapshot.access().text(text));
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
    Cache kept = coming ? comingCache : cache;
    Optional<Ancestor> known = kept.get(text);
    if (known.isPresent()) {
      return known.get();
    }
    ContentField type = ContentField.parse(stat.firstAux(AuxTag.CONTENT_TYPE).orElse("text/plain"));
    String[] halves =
        (Charsets.decode(type.isPlainText() ? content(text) : new byte[0], type.charset()) + "\n")
            .split("\n", 2);
    boolean imported = coming || stat.author().equals(snapshot.config().lyskom().person());
    Headers headers = imported ? mailHeaders(stat, halves[0]) : writtenHeaders(stat, halves[0]);
    Ancestor ancestor = new Ancestor(text, headers, halves[1]);
    kept.add(ancestor);
    return ancestor;
  }

  /**
   * The kept headers come first, so one that is made from an aux-item counts only if it was not
   * kept.
   */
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

  /**
   * For a text written in LysKOM, the headers that its exported mail had, as a reply quotes them.
   */
  private Headers writtenHeaders(TextStat stat, String subject) throws IOException {
    String name = snapshot.access().conference(stat.author()).map(ConfStat::name).orElse("");
    return Headers.parse(fields(subject, stat.created().toString()))
        .withAuthor(new Mailbox(name, ""));
  }

  private static String fields(String subject, String date) {
    return "Subject: " + Plain.line(subject) + "\nDate: " + Plain.line(date);
  }

  private byte[] content(TextNo text) throws IOException {
    Optional<Bytes> content = forecast.text(text).map(Forecast.Text::content);
    if (content.isEmpty()) {
      content = snapshot.kom().callUnless(Calls.getText(text), KomError.NO_SUCH_TEXT);
    }
    return content.map(Bytes::toArray).orElse(new byte[0]);
  }

  private Map<Part, TextNo> repeated(
      Mail mail, Collection<TextStat> chain, List<ConfNo> conferences) throws IOException {
    List<Part.File> own =
        mail.parts().stream()
            .filter(Part.File.class::isInstance)
            .map(Part.File.class::cast)
            .toList();
    List<TextNo> parts =
        chain.stream()
            .flatMap(stat -> stat.byAuthor().aux(AuxTag.MX_MIME_PART_IN).stream())
            .flatMap(number -> TextNo.parse(number).stream())
            .limit(own.isEmpty() ? 0 : MOST_FILES)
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
    Optional<Content> coming = forecast.text(part).flatMap(Forecast.Text::keptFile);
    if (coming.isPresent()) {
      return coming.get();
    }
    Optional<Path> kept =
        store.files().announcedBy(part).map(store.files()::path).filter(Files::exists);
    if (kept.isPresent()) {
      return Content.of(kept.get());
    }
    byte[] content = content(part);
    return Content.of(
        Arrays.copyOfRange(
            content, new String(content, ISO_8859_1).indexOf('\n') + 1, content.length));
  }

  /**
   * The latest ancestors, ready for searching. A text's content never changes, so none gets stale.
   */
  public static final class Cache {
    private static final int MOST_CACHED = 4_000_000;

    private final Map<TextNo, Ancestor> latest = new LinkedHashMap<>(64, 0.75f, true);
    private int size;

    Optional<Ancestor> get(TextNo text) {
      return Optional.ofNullable(latest.get(text));
    }

    void add(Ancestor ancestor) {
      size += latest.put(ancestor.number(), ancestor) == null ? ancestor.size() : 0;
      for (Iterator<Ancestor> oldest = latest.values().iterator();
          size > MOST_CACHED;
          oldest.remove()) {
        size -= oldest.next().size();
      }
    }
  }
}
