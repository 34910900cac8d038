package kombridge.forget;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import kombridge.config.FileErrors;
import kombridge.kom.Link;
import kombridge.kom.TextNo;
import kombridge.store.Entry;
import kombridge.store.KeptFiles;
import kombridge.store.Remnants;
import kombridge.store.StateLock;
import kombridge.store.Store;
import kombridge.store.StoreException;
import kombridge.store.Traces;

/**
 * One run of {@code forget}. The daemon may write the address again from what it had in hand, so
 * the run ends only when a pass after the clearing of the database has found nothing.
 */
public final class Forgetting {
  /**
   * What is asked for.
   *
   * @param largestRewrite the size of the largest database that is rewritten while others wait
   */
  public record Terms(Address address, boolean texts, boolean dryRun, long largestRewrite) {}

  /** Rewriting this much keeps the daemon waiting for a few seconds. */
  public static final long LARGEST_REWRITE = 256_000_000;

  private static final int MOST_PASSES = 40;
  private static final int MOST_PASSES_ALONE = 3;

  private final Store store;
  private final Link link;
  private final Terms terms;
  private final Address address;
  private final Remnants remnants;
  private final Report report = new Report();
  private final MailSearch mail;
  private final Eraser eraser;
  private final Set<TextNo> deleted = new HashSet<>();
  private Optional<TheirTexts> texts = Optional.empty();
  private boolean serverIsDown;
  private List<Path> strays = List.of();

  /** The link is used only for texts, and for kept files whose mail has expired. */
  public Forgetting(Store store, Link link, Terms terms) {
    this.store = store;
    this.link = link;
    this.terms = terms;
    this.address = terms.address();
    this.remnants = store.remnants();
    this.mail = new MailSearch(store, address);
    this.eraser = new Eraser(store, address, mail, report, terms.dryRun());
  }

  /**
   * Erases in passes, since a daemon at work can store the address again from what it has in hand.
   * When a pass finds nothing, the database's unused room is cleared, and one more pass shows
   * whether anything has come meanwhile. What is left after the last pass is reported.
   */
  public Report run() throws IOException, InterruptedException {
    if (terms.texts()) {
      texts = Optional.of(connect());
    }
    boolean found = pass();
    Optional<String> uncleared = Optional.empty();
    for (int passes = 1; !terms.dryRun(); passes++) {
      boolean shared = isShared();
      boolean settled = !shared || remnants.awaitWorkInHand();
      found = pass() || !settled;
      boolean last = !settled || passes >= (shared ? MOST_PASSES : MOST_PASSES_ALONE);
      if (!found || last) {
        uncleared = clear(shared);
        found = found || pass();
        if (!found || last) {
          break;
        }
      }
    }
    uncleared.ifPresent(report::doubt);
    noteUnfinished(found && !terms.dryRun());
    noteWhatStays();
    return report;
  }

  private TheirTexts connect() throws IOException {
    return new TheirTexts(address, link.get(), store.config().lyskom().person());
  }

  /** Whether it has found anything to erase, or to wait for. */
  private boolean pass() throws IOException {
    List<TextNo> theirs = texts.isPresent() ? texts.get().search() : List.of();
    boolean found = eraser.pass(theirs, this::isTheirs);
    // The mail has gone from the store by now, so no repair after a crash can import it again.
    if (terms.dryRun() || eraser.posting().isEmpty()) {
      for (TextNo text : theirs.stream().filter(deleted::add).toList()) {
        found = true;
        report.note(Report.Erased.TEXTS, List.of(text));
        if (!terms.dryRun()) {
          texts.orElseThrow().delete(text, store.deletions());
        }
      }
    }
    return removeLeftovers() || found;
  }

  private Optional<Boolean> isTheirs(TextNo main) {
    try {
      // With --texts, the search has found all the person's texts, so this is not one of them.
      return serverIsDown ? Optional.empty() : Optional.of(texts.isEmpty() && connect().has(main));
    } catch (IOException e) {
      serverIsDown = true;
      return Optional.empty();
    }
  }

  /**
   * Removes old files that no row names. True if one with the address is too new for that, as it
   * may get its row in a moment.
   */
  private boolean removeLeftovers() throws IOException {
    List<Path> staying = new ArrayList<>();
    for (Path stray : remnants.strays()) {
      if (remnants.isLeftover(stray)) {
        report.note(Report.Erased.LEFTOVERS, List.of(stray));
        if (!terms.dryRun()) {
          Files.deleteIfExists(stray);
        }
      } else if (has(stray, remnants.isOurs(stray) && !stray.toString().endsWith(".part"))) {
        staying.add(stray);
      }
    }
    strays = staying;
    return staying.stream().anyMatch(remnants::isOurs);
  }

  private boolean has(Path file, boolean isText) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return isText ? address.isIn(in) : address.isAnywhereIn(in);
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  /** Whether the daemon or an import is at work. */
  private boolean isShared() {
    for (StateLock.Purpose purpose : List.of(StateLock.Purpose.DAEMON, StateLock.Purpose.POSTING)) {
      Optional<StateLock> free = store.tryLock(purpose);
      if (free.isEmpty()) {
        return true;
      }
      free.get().close();
    }
    return false;
  }

  /** Clears the database's unused room and its log. Says why, if that is not sure to be done. */
  private Optional<String> clear(boolean shared) throws IOException, InterruptedException {
    Optional<String> obstacle = Optional.empty();
    if (shared && remnants.size() > terms.largestRewrite()) {
      obstacle =
          Optional.of(
              "the database is too large to be rewritten while the daemon runs; stop the daemon");
    } else {
      try {
        remnants.rewrite();
      } catch (StoreException e) {
        obstacle = Optional.of(FileErrors.describe(e) + "; fix that");
      }
    }
    remnants.dropFreePages();
    if (!remnants.emptyLog()) {
      return Optional.of(
          "another process, such as a backup, is reading the database, so kombridge.db-wal cannot"
              + " be emptied; run the command again when that process has ended");
    }
    return obstacle.isPresent() && remnants.databaseHas(address::isAnywhereIn)
        ? obstacle.map(
            why ->
                "the address may remain in the free space of kombridge.db: "
                    + why
                    + ", and run the command again")
        : Optional.empty();
  }

  private void noteUnfinished(boolean found) {
    List<Entry> posting = terms.dryRun() ? List.of() : eraser.posting();
    for (Entry entry : posting) {
      report.doubt(
          entry.label()
              + " is being imported, and cannot be erased until all its texts exist; let the daemon"
              + " finish it, and run the command again");
    }
    for (Path stray : strays) {
      report.doubt(
          stray
              + (remnants.isOurs(stray)
                  ? " has the address, and may still be in use; run the command again in an hour"
                  : " has the address, but the gateway did not make that file; move it away, and"
                      + " run the command again"));
    }
    if (found && posting.isEmpty() && strays.stream().noneMatch(remnants::isOurs)) {
      report.doubt("the daemon is still at work on mail with the address; run the command again");
    }
  }

  private void noteWhatStays() throws IOException {
    for (Traces.Value value : eraser.values(Traces.Fate.STAYS)) {
      report.leave(
          value.table().equals("ban")
              ? "a ban on the address, which subscribers unban lifts"
              : "the records of a mirrored list or a mailbox that has the address");
    }
    Address plain = address.withoutPlusPart();
    for (String other : store.traces().subscribedLike(plain.local(), plain.domain())) {
      if (!address.is(other) && plain.is(other.replaceFirst("\\+[^@]*", ""))) {
        report.leave("the subscriber " + other + ", which is another address");
      }
    }
    long files = 0;
    for (KeptFiles.Kept file : store.files().all()) {
      if (!report.has(Report.Erased.FILES, file)
          && (address.isIn(file.name()) || has(store.files().path(file), true))) {
        files++;
      }
    }
    count("other people's mails in the store that have the address", mail.mentions());
    count("other people's kept files that have the address", files);
    count("mails that cannot be read, which kombridge check lists", mail.unreadable());
    if (store.traces().hasOriginals()) {
      report.leave("the originals of other people's mail, which may have the address");
    }
    if (texts.isEmpty()) {
      report.leave("the texts made from the person's mail, which --texts deletes");
    } else if (!texts.get().forwarded().isEmpty()) {
      report.leave(
          "the person's mail as others have forwarded it: texts " + texts.get().forwarded());
    }
    List.of(
            "quotations in other people's texts, and the gateway's letters in LysKOM",
            "lyskomd's own files, which keep deleted texts until they are compacted",
            "mail that has been sent, and the mail server's queue",
            "backups",
            "the log")
        .forEach(report::leave);
    if (store.config().mailbox().isPresent()) {
      report.leave("the mailbox at the provider");
    }
  }

  private void count(String what, long count) {
    if (count > 0) {
      report.leave(what + ": " + count);
    }
  }
}
