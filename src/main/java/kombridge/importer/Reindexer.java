package kombridge.importer;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import kombridge.importer.layout.Layout;
import kombridge.importer.reading.Fingerprint;
import kombridge.importer.reading.ListHeaders;
import kombridge.importer.reading.ThreadNames;
import kombridge.importer.threads.Threading;
import kombridge.importer.triage.Variant;
import kombridge.kom.Access;
import kombridge.kom.AuxTag;
import kombridge.kom.Bytes;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.TextMapping;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.mime.Charsets;
import kombridge.mime.ContentField;
import kombridge.mime.Headers;
import kombridge.mime.PatchedBody;
import kombridge.mime.Plain;
import kombridge.store.Changes;
import kombridge.store.Index;
import kombridge.store.Store;
import kombridge.wording.Wording;

/** Brings the Message-ID index in line with the texts on the server. */
public final class Reindexer {
  private static final int PAGE = 200;

  private final Store store;
  private final Index index;
  private final Connection kom;
  private final Access access;

  public Reindexer(Store store, Connection kom) {
    this.store = store;
    this.index = store.index();
    this.kom = kom;
    this.access = new Access(kom);
  }

  /**
   * Indexes the mail among the texts that a person has written and the gateway may read. Anyone can
   * put mail's aux-items on a text, so the person must be a trusted importer.
   *
   * @return how many mails were not in the index before
   */
  public int index(ConfNo importer) throws IOException {
    List<TextNo> texts =
        access.createdTexts(importer, 1).stream()
            .map(TextMapping.Entry::text)
            .filter(text -> index.mainOf(text).isEmpty())
            .toList();
    int mails = 0;
    for (int from = 0; from < texts.size(); from += PAGE) {
      List<Changes> changes = new ArrayList<>();
      for (TextNo text : texts.subList(from, Math.min(from + PAGE, texts.size()))) {
        Optional<TextStat> stat =
            access.text(text).filter(found -> found.author().equals(importer));
        Optional<TextNo> owner = stat.flatMap(TextStat::owner);
        if (owner.isPresent()) {
          changes.add(() -> index.addPart(text, index.mainOf(owner.get()).orElse(owner.get())));
        } else if (stat.isPresent()
            && Stream.of(AuxTag.MX_MESSAGE_ID, AuxTag.MX_MISC)
                .anyMatch(tag -> !stat.get().aux(tag).isEmpty())) {
          changes.add(mail(text, stat.get()));
          mails++;
        }
      }
      store.atomically(Changes.all(changes));
    }
    return mails;
  }

  private Changes mail(TextNo text, TextStat stat) throws IOException {
    // The items come first, since mx-misc may have been cut or be missing.
    String lines =
        Stream.of(
                stat.firstAux(AuxTag.MX_MESSAGE_ID).map(id -> "Message-ID: " + Plain.line(id)),
                stat.firstAux(AuxTag.MX_IN_REPLY_TO).map(id -> "In-Reply-To: " + Plain.line(id)),
                stat.firstAux(AuxTag.MX_MISC))
            .flatMap(Optional::stream)
            .collect(joining("\n"));
    Headers headers = Headers.parse(lines);
    String charset = ContentField.parse(stat.firstAux(AuxTag.CONTENT_TYPE).orElse("")).charset();
    Optional<Bytes> data = kom.callUnless(Calls.getText(text), KomError.NO_SUCH_TEXT);
    String[] content =
        (Charsets.decode(data.map(Bytes::toArray).orElse(new byte[0]), charset) + "\n")
            .split("\n", 2);
    String name = Fingerprint.name(headers, "");
    String fingerprint =
        name.isEmpty()
            ? ""
            : Fingerprint.loose(
                name,
                stat.firstAux(AuxTag.MX_FROM).orElse(""),
                content[0],
                PatchedBody.withNoteIn(Wording.ENGLISH, content[1]));
    Optional<TextNo> parent = stat.parents().stream().findFirst();
    int rank = parent.isPresent() ? 0 : Index.UNLINKED;
    ThreadNames names = ThreadNames.of(headers);
    Index.Known known =
        new Index.Known(
            text,
            headers.messageId().orElse(""),
            fingerprint,
            variant(stat).column(),
            parent,
            rank);
    return () -> {
      new Threading(index, names, List.of()).recordMail(known);
      for (ConfNo conference : stat.recipients()) {
        boolean viaList =
            store
                .served()
                .get(conference)
                .filter(served -> ListHeaders.cameViaList(headers, served))
                .isPresent();
        index.addPlacement(text, conference, 0, viaList);
      }
    };
  }

  /** A tidy text does not say which texts hold what it left out, so its parents are assumed. */
  private static Variant variant(TextStat stat) {
    boolean tidy =
        stat.firstAux(AuxTag.CREATING_SOFTWARE)
            .filter(name -> name.endsWith(Layout.TIDY))
            .isPresent();
    return new Variant(Set.of(), tidy, tidy ? Set.copyOf(stat.parents()) : Set.of());
  }

  /** Forgets the texts that are gone, and returns how many they were. */
  public int forgetGone() throws IOException {
    List<TextNo> gone = new ArrayList<>();
    for (List<TextNo> page = index.textsAfter(new TextNo(0));
        !page.isEmpty();
        page = index.textsAfter(page.get(page.size() - 1))) {
      for (TextNo text : page) {
        if (access.text(text).isEmpty()) {
          gone.add(text);
        }
      }
    }
    index.forget(gone);
    return gone.size();
  }
}
