package kombridge.exporter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import kombridge.audience.Readers;
import kombridge.config.Citation;
import kombridge.config.Conference;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.kom.Bytes;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.mime.Headers;
import kombridge.mime.MessageIds;
import kombridge.mime.PersonalLinks;
import kombridge.mime.Subjects;
import kombridge.store.ExportIds;
import kombridge.store.Store;
import kombridge.wording.Sentence;
import org.apiguardian.api.API;

/**
 * Fetches from lyskomd what is needed to mail a text: its content, its author's name and its
 * ancestors. It takes nothing from outside the conference that the mail is for.
 */
public final class Gatherer {
  private static final int MOST_ANCESTORS = 20;

  /**
   * A text in its thread.
   *
   * @param references the Message-IDs of its ancestors, the nearest last
   * @param cited the text that it comments, if that is to be quoted
   */
  public record Gathered(
      KomText text,
      String messageId,
      List<String> references,
      Optional<KomText> cited,
      @API(status = INTERNAL) Reply reply) {
    @API(status = INTERNAL)
    public Gathered {}

    /** A text that leaves with its own subject and no Thread-Index. */
    public Gathered(
        KomText text, String messageId, List<String> references, Optional<KomText> cited) {
      this(text, messageId, references, cited, new Reply(false, ""));
    }

    /** The subject that its mail has. */
    @API(status = INTERNAL)
    public String subject() {
      if (reply.mailsSubject().isPresent()) {
        return Subjects.reply(reply.mailsSubject().get());
      }
      return reply.keepsSubject() ? Subjects.reply(text.subject()) : text.subject();
    }
  }

  /**
   * What marks a comment as a reply for mail programs that do not go by References.
   *
   * @param threadIndex empty unless the nearest imported ancestor has one
   * @param mailsSubject present if the comment has kept the subject that the gateway gave an
   *     attachment
   */
  @API(status = INTERNAL)
  public record Reply(boolean keepsSubject, String threadIndex, Optional<String> mailsSubject) {
    public Reply(boolean keepsSubject, String threadIndex) {
      this(keepsSubject, threadIndex, Optional.empty());
    }
  }

  private final Store store;
  private final Texts texts;

  public Gatherer(Store store, Connection kom) {
    this(store, new Texts(kom, 0));
  }

  @API(status = INTERNAL)
  public Gatherer(Store store, Texts texts) {
    this.store = store;
    this.texts = texts;
  }

  @API(status = INTERNAL)
  public ExportIds ids() throws IOException {
    return ids(texts.serverItems());
  }

  private ExportIds ids(Texts.Answer<List<AuxItem>> serverItems) throws IOException {
    return ExportIds.of(store.stamps(), store.config(), serverItems.await().orElseThrow());
  }

  /** The Message-ID of the mail that a text comments on in this conference. */
  @API(status = INTERNAL)
  public Optional<String> parentId(TextNo number, TextStat stat, ConfNo conference)
      throws IOException {
    for (Map.Entry<TextNo, TextStat> above : ancestors(number, stat, conference).entrySet()) {
      Optional<String> id = idOf(above.getKey(), above.getValue(), ids());
      if (id.isPresent()) {
        return id;
      }
    }
    return Optional.empty();
  }

  /** Whether the text is mail, or anything else that the gateway or an earlier importer wrote. */
  public boolean isImported(TextNo number, TextStat stat) {
    return stat.author().equals(store.config().lyskom().person())
        || store.index().mainOf(number).isPresent();
  }

  /** Empty for a text that is gone, or that never leaves the server. */
  public Optional<Gathered> gather(TextNo number, TextStat stat, Conference conference)
      throws IOException {
    Texts.Answer<List<AuxItem>> serverItems = texts.serverItems();
    Optional<KomText> text = isImported(number, stat) ? Optional.empty() : fetch(number, stat);
    ExportIds ids = ids(serverItems);
    if (text.isEmpty() || text.get().isUserArea()) {
      return Optional.empty();
    }
    Map<TextNo, TextStat> ancestors = ancestors(number, stat, conference.number());
    List<String> references = new ArrayList<>();
    ancestors.forEach(
        (ancestor, its) -> idOf(ancestor, its, ids).ifPresent(id -> references.add(0, id)));
    Optional<KomText> cited = Optional.empty();
    if (!ancestors.isEmpty() && conference.citation() != Citation.NONE) {
      Map.Entry<TextNo, TextStat> parent = ancestors.entrySet().iterator().next();
      if (!parent.getValue().isOwnLetterOf(store.config().lyskom().person())
          && Readers.mayBeQuoted(
              isImported(parent.getKey(), parent.getValue()),
              store.mirrors().fate(conference.number(), parent.getKey()))) {
        cited = fetch(parent.getKey(), parent.getValue());
      }
    }
    return Optional.of(
        new Gathered(
            text.get(),
            ids.idOf(number),
            references,
            cited.filter(KomText::isPlain),
            reply(text.get(), ancestors)));
  }

  /** A text with its author's name and its subject, but not all of its body. */
  @API(status = INTERNAL)
  public Optional<KomText> heading(TextNo number, TextStat stat) throws IOException {
    String name = authorName(number, stat);
    return texts
        .start(number)
        .await()
        .map(start -> new KomText(number, stat, name, start))
        .filter(text -> !text.isUserArea());
  }

  /**
   * The marks of a reply to the first of these ancestors, which are in order, the nearest first.
   */
  @API(status = INTERNAL)
  public Reply reply(KomText text, Map<TextNo, TextStat> ancestors) throws IOException {
    if (ancestors.isEmpty()) {
      return new Reply(false, "");
    }
    Map.Entry<TextNo, TextStat> parent = ancestors.entrySet().iterator().next();
    boolean keepsSubject =
        texts
            .start(parent.getKey())
            .await()
            .map(start -> new KomText(parent.getKey(), parent.getValue(), "", start).subject())
            .filter(subject -> Subjects.sameTopic(subject, text.subject()))
            .isPresent();
    return new Reply(keepsSubject, threadIndex(text, ancestors), mailsSubject(text, ancestors));
  }

  /**
   * The subject of the mail, if the text comments on its attachment and has kept that one's
   * subject. A client may garble the letters in it, so the same start is enough.
   */
  private Optional<String> mailsSubject(KomText text, Map<TextNo, TextStat> ancestors)
      throws IOException {
    String prefix = store.config().importing().attachmentPrefix().split("%s", 2)[0];
    for (Map.Entry<TextNo, TextStat> part : ancestors.entrySet()) {
      TextStat own = part.getValue().byAuthor();
      Optional<TextNo> main = own.owner().filter(ancestors::containsKey);
      // A forwarded mail has a subject of its own.
      if (main.isPresent()
          && isImported(part.getKey(), own)
          && own.aux(AuxTag.MX_MISC).isEmpty()
          && ((prefix.length() > 3 && Subjects.topic(text.subject()).startsWith(prefix))
              || heading(part.getKey(), own)
                  .filter(kept -> Subjects.sameTopic(kept.subject(), text.subject()))
                  .isPresent())) {
        return heading(main.get(), requireNonNull(ancestors.get(main.get()))).map(KomText::subject);
      }
    }
    return Optional.empty();
  }

  private String threadIndex(KomText text, Map<TextNo, TextStat> ancestors) throws IOException {
    Deque<Map.Entry<TextNo, TextStat>> comments =
        new ArrayDeque<>(List.of(Map.entry(text.number(), text.stat())));
    for (Map.Entry<TextNo, TextStat> ancestor : ancestors.entrySet()) {
      TextStat stat = ancestor.getValue();
      if (!isImported(ancestor.getKey(), stat)) {
        comments.addFirst(ancestor);
      } else if (stat.aux(AuxTag.MX_MIME_BELONGS_TO).isEmpty()) {
        String index =
            Headers.parse(stat.byAuthor().firstAux(AuxTag.MX_MISC).orElse("")).text("Thread-Index");
        for (Map.Entry<TextNo, TextStat> comment : comments) {
          index = ThreadIndex.below(index, comment.getKey(), comment.getValue().created());
        }
        return index;
      }
    }
    return "";
  }

  /** The nearest first. The chain ends where it leaves the conference. */
  private Map<TextNo, TextStat> ancestors(TextNo number, TextStat stat, ConfNo conference)
      throws IOException {
    Map<TextNo, TextStat> found = new LinkedHashMap<>();
    Deque<TextNo> candidates = new ArrayDeque<>(stat.parents());
    while (!candidates.isEmpty() && found.size() < MOST_ANCESTORS) {
      TextNo next = candidates.remove();
      Optional<TextStat> parent =
          next.equals(number) || found.containsKey(next)
              ? Optional.empty()
              : texts.stat(next).await().filter(its -> its.recipients().contains(conference));
      if (parent.isPresent()) {
        found.put(next, parent.get());
        candidates = new ArrayDeque<>(parent.get().parents());
      }
    }
    return found;
  }

  /** Empty for an attachment, which its mail stands in for. */
  private Optional<String> idOf(TextNo number, TextStat stat, ExportIds ids) {
    if (!isImported(number, stat)) {
      return Optional.of(ids.idOf(number));
    }
    return stat.aux(AuxTag.MX_MIME_BELONGS_TO).isEmpty()
        ? Optional.of(
            stat.firstAux(AuxTag.MX_MESSAGE_ID)
                .filter(MessageIds::isWritable)
                .orElseGet(() -> ids.idOf(number)))
        : Optional.empty();
  }

  private Optional<KomText> fetch(TextNo number, TextStat stat) throws IOException {
    Texts.Answer<Bytes> content = texts.content(number);
    String name = authorName(number, stat);
    return content.await().map(bytes -> new KomText(number, stat, name, withoutKeys(bytes)));
  }

  /** Links are in ASCII, so the charset does not matter. */
  private static Bytes withoutKeys(Bytes content) {
    String bytes = new String(content.toArray(), ISO_8859_1);
    return Bytes.copyOf(PersonalLinks.withoutSupervisorsKeys(bytes).getBytes(ISO_8859_1));
  }

  /** Anyone can put mx-author on their own text, so it counts only on imported mail. */
  private String authorName(TextNo number, TextStat stat) throws IOException {
    Optional<String> sender =
        isImported(number, stat)
            ? stat.firstAux(AuxTag.MX_AUTHOR).or(() -> stat.firstAux(AuxTag.MX_FROM))
            : Optional.empty();
    return sender.isPresent() ? sender.get() : nameOf(stat.author());
  }

  /** A person's name, unless the person is secret. */
  @API(status = INTERNAL)
  public String nameOf(ConfNo number) throws IOException {
    if (number.equals(ConfNo.NONE)) {
      return store.config().say(Sentence.ANONYMOUS);
    }
    return texts
        .conference(number)
        .await()
        .filter(person -> !person.secret())
        .map(ConfStat::name)
        .orElseGet(() -> store.config().say(Sentence.NAMELESS_PERSON, number));
  }
}
