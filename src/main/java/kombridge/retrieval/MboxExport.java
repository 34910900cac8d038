package kombridge.retrieval;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.exporter.Composer;
import kombridge.exporter.Gatherer;
import kombridge.exporter.Texts;
import kombridge.kom.Calls;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.TextMapping;
import kombridge.kom.TextNo;
import kombridge.mime.MboxWriter;
import kombridge.mime.MessageIds;
import kombridge.mime.WholeMail;
import kombridge.retrieval.MailTexts.Text;
import kombridge.store.ExportIds;
import kombridge.store.Mirrors;
import kombridge.store.Store;

/** Writes a conference's texts as an mbox, in the conference's order, and counts them. */
public final class MboxExport {
  /** How many texts lyskomd is asked for before their turn. */
  private static final int AHEAD = 64;

  private static final int REMEMBERED = 1000;

  /** What has become of a text. */
  public enum Fate {
    WRITTEN_HERE,
    ORIGINAL,
    REBUILT,
    /** It is in the mail of another text. */
    PART,
    /** It is older than was asked for. */
    OLDER,
    /** A letter from the gateway, which may have a token that only its reader should use. */
    OWN_LETTER,
    /** A user area, or a text from a time when the gateway was shut out of the conference. */
    WITHHELD,
    /** It was deleted, or taken out of the conference, while the export ran. */
    GONE
  }

  private final Store store;
  private final Connection kom;
  private final ConfStat stat;
  private final Conference settings;
  private final Instant since;
  private final Texts texts;
  private final MailTexts conference;
  private final Gatherer gatherer;
  private final Map<Fate, Long> counts = new EnumMap<>(Fate.class);

  /** Mail from before {@code since} is left out. The conference need not be served. */
  public MboxExport(Store store, Connection kom, ConfStat stat, Instant since) {
    this.store = store;
    this.kom = kom;
    this.stat = stat;
    this.settings = store.served().orUnnamed(stat.number());
    this.since = since;
    this.texts = new Texts(kom, REMEMBERED);
    this.conference = new MailTexts(texts, stat.number());
    this.gatherer = new Gatherer(store, texts);
  }

  public long count(Fate fate) {
    return counts.getOrDefault(fate, 0L);
  }

  /**
   * Writes the texts that the conference had at the start, and tells each page's last local number.
   */
  public void writeAll(MboxWriter mbox, IntConsumer progress) throws IOException {
    for (int next = 1; next < stat.nextLocal(); ) {
      Optional<TextMapping> page =
          kom.callUnless(Calls.localToGlobal(stat.number(), next), KomError.NO_SUCH_LOCAL_TEXT);
      write(
          page.map(TextMapping::entries).orElse(List.of()).stream()
              .filter(entry -> entry.local() < stat.nextLocal())
              .map(TextMapping.Entry::text)
              .toList(),
          mbox);
      next = page.filter(TextMapping::more).map(TextMapping::end).orElse(stat.nextLocal());
      progress.accept(Math.min(next, stat.nextLocal()) - 1);
    }
  }

  /**
   * The texts of the conference that are linked to this one, from the first of their thread and
   * down. Empty if the conference does not have the text.
   */
  public List<TextNo> thread(TextNo text) throws IOException {
    Set<TextNo> above = new HashSet<>();
    Deque<Text> waiting = new ArrayDeque<>();
    Optional<Text> up = conference.find(text);
    while (up.isPresent() && above.add(up.get().number())) {
      waiting.add(up.get());
      List<TextNo> parents = up.get().stat().parents();
      up = Optional.empty();
      for (int i = 0; i < parents.size() && up.isEmpty(); i++) {
        up = conference.find(parents.get(i));
      }
    }
    Set<TextNo> found = new HashSet<>(above);
    while (!waiting.isEmpty()) {
      for (TextNo child : waiting.remove().stat().children()) {
        conference.find(child).filter(below -> found.add(below.number())).ifPresent(waiting::add);
      }
    }
    return found.stream().sorted(Comparator.comparingInt(TextNo::value)).toList();
  }

  public void write(List<TextNo> numbers, MboxWriter mbox) throws IOException {
    int asked = 0;
    for (int i = 0; i < numbers.size(); i++) {
      for (; asked < Math.min(i + AHEAD, numbers.size()); asked++) {
        texts.stat(numbers.get(asked));
        texts.start(numbers.get(asked));
      }
      Optional<Text> text = conference.find(numbers.get(i));
      counts.merge(text.isEmpty() ? Fate.GONE : write(text.get(), mbox), 1L, Long::sum);
    }
  }

  private Fate write(Text text, MboxWriter mbox) throws IOException {
    if (!gatherer.isImported(text.number(), text.stat())) {
      return text.stat().created().isBefore(since) ? Fate.OLDER : writeOwn(text, mbox);
    }
    Text main = conference.main(text);
    if (main.date().isBefore(since)) {
      return Fate.OLDER;
    }
    if (!main.isMail(store.index())) {
      return Fate.OWN_LETTER;
    }
    if (!main.number().equals(text.number())) {
      return Fate.PART;
    }
    try (ImportedMail imported = ImportedMail.of(store, conference, main)) {
      WholeMail mail = threaded(imported.mail(), main);
      mbox.add(mail.headers().fromAddress(), main.date(), mail::writeTo);
      return imported.original() ? Fate.ORIGINAL : Fate.REBUILT;
    }
  }

  private Fate writeOwn(Text text, MboxWriter mbox) throws IOException {
    if (store
        .mirrors()
        .fate(stat.number(), text.number())
        .equals(Optional.of(Mirrors.Fate.WITHHELD))) {
      return Fate.WITHHELD;
    }
    Optional<Gatherer.Gathered> gathered = gatherer.gather(text.number(), text.stat(), settings);
    if (gathered.isEmpty()) {
      return texts.start(text.number()).await().isEmpty() ? Fate.GONE : Fate.WITHHELD;
    }
    Config config = store.config();
    Composer.Composed mail = Composer.compose(gathered.get(), settings, stat.name(), config);
    mail.letter().header("To", config.postingAddress(settings));
    mbox.add(config.sender(settings.address()), text.stat().created(), mail::writeTo);
    return Fate.WRITTEN_HERE;
  }

  /**
   * The mail with the IDs that give it the same place in its thread as its text has. It names no
   * text outside the conference.
   */
  private WholeMail threaded(WholeMail imported, Text text) throws IOException {
    ExportIds ids = gatherer.ids();
    WholeMail mail = imported;
    if (mail.headers().messageId().filter(MessageIds::isWritable).isEmpty()) {
      mail = mail.withIds("Message-ID", List.of(ids.idOf(text.number())));
    }
    for (String field : List.of("In-Reply-To", "References")) {
      List<String> named = mail.headers().ids(field);
      List<String> inside = new ArrayList<>();
      for (String id : named) {
        if (!isOutside(id, ids)) {
          inside.add(id);
        }
      }
      mail = inside.size() == named.size() ? mail : mail.withIds(field, inside);
    }
    Optional<String> parent = gatherer.parentId(text.number(), text.stat(), stat.number());
    return parent.isEmpty()
            || mail.headers().ids("In-Reply-To").contains(parent.get())
            || mail.headers().ids("References").contains(parent.get())
        ? mail
        : mail.withIds("In-Reply-To", List.of(parent.get()));
  }

  /** An ID that no text has is the mail's own business. */
  private boolean isOutside(String id, ExportIds ids) throws IOException {
    List<TextNo> known = new ArrayList<>(store.index().named(id));
    ids.verified(id).ifPresent(known::add);
    for (TextNo text : known) {
      if (conference.find(text).isPresent()) {
        return false;
      }
    }
    return !known.isEmpty();
  }
}
