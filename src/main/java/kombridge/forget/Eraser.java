package kombridge.forget;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import kombridge.forget.Report.Erased;
import kombridge.hosting.Erasure;
import kombridge.kom.TextNo;
import kombridge.store.Entry;
import kombridge.store.KeptFiles;
import kombridge.store.Outgoing;
import kombridge.store.Store;
import kombridge.store.Traces;
import kombridge.store.Traces.Fate;

/**
 * Removes a person's rows and their files, and notes them in the report. Whatever tells that a
 * thing is the person's goes after that thing, so a pass that is broken off can start over.
 */
final class Eraser {
  /** Whether a main text is the person's. Empty if that cannot be found out. */
  interface Authorship {
    Optional<Boolean> of(TextNo main) throws IOException;
  }

  private static final int ROWS_AT_A_TIME = 100;
  private static final List<Fate> NOTES =
      List.of(Fate.LIMIT, Fate.THREAD_NAME, Fate.MESSAGE_ID, Fate.WORDS);

  private final Store store;
  private final Traces traces;
  private final Address address;
  private final MailSearch mail;
  private final Report report;
  private final boolean dryRun;
  private boolean found;

  Eraser(Store store, Address address, MailSearch mail, Report report, boolean dryRun) {
    this.store = store;
    this.traces = store.traces();
    this.address = address;
    this.mail = mail;
    this.report = report;
    this.dryRun = dryRun;
  }

  /** Goes through the store once, and says whether it found anything. */
  boolean pass(Collection<TextNo> knownTexts, Authorship authorship) throws IOException {
    found = false;
    Map<Entry, Whose> entries = mail.inbox();
    List<TextNo> originals = traces.originalsBy(address.spellings());
    Set<TextNo> texts = new HashSet<>(knownTexts);
    texts.addAll(originals);
    // An entry with a reason is a duplicate, whose text may be another's.
    having(entries, Whose.THEIRS).stream()
        .filter(entry -> entry.reason().isEmpty())
        .forEach(entry -> entry.mainText().ifPresent(texts::add));
    Map<Traces.Queued, Whose> outgoing = mail.outbox(texts);
    List<Long> deliveries = traces.deliveriesTo(address.spellings());
    List<Traces.Value> notes = NOTES.stream().flatMap(fate -> values(fate).stream()).toList();
    List<KeptFiles.Kept> files = theirFiles(entries, texts, authorship);

    Erasure lists = new Erasure(store);
    erase(Erased.SUBSCRIPTIONS, store.subscribers().withAddress(address.toString()), lists::remove);
    erase(Erased.WISHES, values(Fate.WISH), traces::remove);
    erase(
        Erased.SETTINGS,
        traces.settings().stream().filter(stored -> address.isIn(stored.value())).toList(),
        stored -> lists.reword(stored, address.strikeOut(stored.value())));
    eraseOutgoing(outgoing, Set.copyOf(deliveries));
    erase(Erased.DELIVERIES, deliveries, traces::removeDelivery);
    // Mail that was for the person alone has gone with its deliveries, unless they had expired.
    each(having(outgoing, Whose.MENTION), queued -> traces.removeIfUndelivered(queued.id()));
    erase(
        Erased.FILES,
        files,
        file -> {
          traces.removeAfterCommit(store.files().path(file));
          store.files().remove(file);
        });
    erase(Erased.ORIGINALS, originals, store.originals()::remove);
    eraseEntries(entries);
    each(traces.unusedContent(), traces::removeContent);
    if (posting().isEmpty()) {
      eraseNotes(notes);
    }
    return found;
  }

  /** The person's mail that is being posted, and must become whole before it is erased. */
  List<Entry> posting() {
    return mail.inbox().entrySet().stream()
        .filter(entry -> entry.getValue().goes() && entry.getKey().state() == Entry.State.POSTING)
        .map(Map.Entry::getKey)
        .toList();
  }

  private List<KeptFiles.Kept> theirFiles(
      Map<Entry, Whose> entries, Set<TextNo> texts, Authorship authorship) throws IOException {
    List<KeptFiles.Kept> files = new ArrayList<>();
    List<Entry> theirs = having(entries, Whose.THEIRS);
    for (KeptFiles.Kept file : store.files().all()) {
      Optional<Entry> entry = store.inbox().get(file.entry());
      if (entry.filter(now -> now.state() == Entry.State.POSTING).isPresent()) {
        continue;
      }
      boolean known =
          theirs.stream().anyMatch(their -> their.id() == file.entry())
              || file.main().filter(texts::contains).isPresent();
      Optional<Boolean> verdict =
          known || entry.isPresent() || file.main().isEmpty()
              ? Optional.of(known)
              : authorship.of(file.main().get());
      if (verdict.isEmpty()) {
        report.doubt(
            "lyskomd cannot be reached, so it is not known whether some older kept files are the"
                + " person's; run the command again when lyskomd is up");
      } else if (verdict.get()) {
        files.add(file);
      }
    }
    return files;
  }

  private void eraseOutgoing(Map<Traces.Queued, Whose> outgoing, Set<Long> toThem) {
    for (Whose whose : List.of(Whose.ABOUT_THEM, Whose.THEIRS)) {
      List<Traces.Queued> mails = having(outgoing, whose);
      for (Traces.Queued queued : mails) {
        report.note(
            Erased.UNSENT,
            traces.unsentOf(queued).stream().filter(id -> !toThem.contains(id)).toList());
      }
      report.note(whose == Whose.THEIRS ? Erased.COPIES : Erased.ABOUT, mails);
      found |= !mails.isEmpty();
    }
    // Digests go first, since the posts that they give back include the person's.
    for (Whose whose : List.of(Whose.ABOUT_THEM, Whose.THEIRS)) {
      for (Traces.Queued queued : dryRun ? List.<Traces.Queued>of() : having(outgoing, whose)) {
        if (queued.mail().kind() == Outgoing.Kind.DIGEST) {
          // In one transaction, so that no reader gets both this digest and the next.
          List<Long> posts =
              traces.unsentOf(queued).isEmpty() ? List.of() : traces.unsentIn(queued);
          store.atomically(
              () -> {
                posts.forEach(traces::gatherAgain);
                traces.unsentOf(queued).forEach(traces::removeDelivery);
              });
        }
        each(traces.deliveriesOf(queued), traces::removeDelivery);
        traces.removeIfUndelivered(queued.id());
      }
    }
  }

  private void eraseEntries(Map<Entry, Whose> entries) {
    for (Whose whose : List.of(Whose.THEIRS, Whose.ABOUT_THEM)) {
      List<Entry> all = having(entries, whose);
      found |= !all.isEmpty();
      each(all, entry -> traces.removeEntry(entry.id()));
      List<Entry> gone =
          all.stream().filter(entry -> dryRun || store.inbox().get(entry.id()).isEmpty()).toList();
      report.note(
          whose == Whose.THEIRS ? Erased.MAIL : Erased.ABOUT,
          gone.stream().map(Entry::id).toList());
      report.note(
          Erased.UNPOSTED,
          gone.stream()
              .filter(entry -> whose == Whose.THEIRS)
              .filter(entry -> entry.state() == Entry.State.WAITING || entry.state().isHeld())
              .map(Entry::id)
              .toList());
    }
  }

  /** The notes are looked up again, since most of them have been removed with their rows. */
  private void eraseNotes(List<Traces.Value> before) {
    report.note(Erased.NOTES, before);
    found |= !before.isEmpty();
    if (!before.isEmpty()) {
      each(values(Fate.LIMIT), traces::remove);
      each(values(Fate.THREAD_NAME), traces::remove);
      each(values(Fate.MESSAGE_ID), id -> traces.replace(id, address.strikeOutOfId(id.text())));
      each(values(Fate.WORDS), words -> traces.replace(words, address.strikeOut(words.text())));
    }
  }

  List<Traces.Value> values(Fate fate) {
    Address sought = fate == Fate.LIMIT ? address.withoutPlusPart() : address;
    Predicate<String> has =
        switch (fate) {
          case WISH -> address::is;
          case THREAD_NAME, MESSAGE_ID -> address::isInId;
          default -> text -> address.isIn(text) || sought.isIn(text);
        };
    return traces
        .values(
            fate,
            Stream.of(address, sought)
                .flatMap(form -> form.spellings().stream())
                .distinct()
                .toList())
        .stream()
        .filter(value -> has.test(value.text()))
        .toList();
  }

  private static <T> List<T> having(Map<T, Whose> mails, Whose whose) {
    return mails.keySet().stream().filter(key -> mails.get(key) == whose).toList();
  }

  private <T> void erase(Erased kind, List<T> things, Consumer<T> removal) {
    found |= !things.isEmpty();
    report.note(kind, things);
    each(things, removal);
  }

  /** The transactions are short, and leave the daemon time between them. */
  private <T> void each(List<T> things, Consumer<T> change) {
    for (int from = 0; from < things.size() && !dryRun; from += ROWS_AT_A_TIME) {
      List<T> some = things.subList(from, Math.min(from + ROWS_AT_A_TIME, things.size()));
      store.gently(
          () -> {
            some.forEach(change);
            return true;
          });
    }
  }
}
