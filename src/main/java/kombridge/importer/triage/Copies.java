package kombridge.importer.triage;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.config.Conference;
import kombridge.importer.reading.Fingerprint;
import kombridge.importer.reading.ParsedMail;
import kombridge.kom.Access;
import kombridge.kom.AuxTag;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.mime.Entity;
import kombridge.mime.Headers;
import kombridge.mime.Mail;
import kombridge.mime.Part;
import kombridge.store.Envelope;
import kombridge.store.Index;
import kombridge.store.Served;
import kombridge.store.Store;

/** Finds the main texts of the earlier copies of a mail, in any conference. */
public final class Copies {
  /** The index names a text that came in a digest by this prefix and its Message-ID. */
  public static final String IN_DIGEST = "digest:";

  /** The parts whose words or files depend on the release, or on a setting. */
  private static final Pattern RENDERED =
      Pattern.compile(".*(html|enriched|richtext|tnef|markdown|json|rtf)");

  private final Index index;
  private final Served served;
  private final Access access;
  private final boolean anyOlder;

  public Copies(Store store, Access access) {
    this.index = store.index();
    this.served = store.served();
    this.access = access;
    this.anyOlder = index.hasOlderFingerprints();
  }

  List<Index.Known> of(ParsedMail mail) throws IOException {
    Set<Index.Known> found = new LinkedHashSet<>();
    mail.fingerprints().forEach(fingerprint -> found.addAll(index.withFingerprint(fingerprint)));
    Fingerprint.withoutAppleFiles(mail.sent(), ParsedMail.archivePlace(mail.entry()))
        .ifPresent(fingerprint -> found.addAll(index.withFingerprint(fingerprint)));
    if (anyOlder && !mail.fingerprint().isEmpty()) {
      for (Mail form : new LinkedHashSet<>(List.of(mail.sent(), mail.mail()))) {
        found.addAll(older(form, ParsedMail.archivePlace(mail.entry())));
      }
    }
    return List.copyOf(found);
  }

  /**
   * The text that the mail is, or was, in this conference. A reply to all reaches a mirrored
   * conference twice, once as the list has altered it, so for such a pair the Message-ID is enough.
   * The same holds for a post that comes both alone and in a digest.
   */
  Optional<TextNo> copyIn(ConfNo conference, ParsedMail mail, List<Index.Known> copies) {
    Optional<TextNo> same =
        copies.stream()
            .map(Index.Known::text)
            .filter(text -> placement(text, conference).isPresent())
            .findFirst();
    if (same.isPresent()) {
      return same;
    }
    boolean mirrored = served.get(conference).flatMap(Conference::list).isPresent();
    boolean fromDigest = mail.entry().handling().fromDigest();
    boolean viaList = mail.cameViaListOf(conference);
    boolean listsCopy =
        !mail.via().isEmpty() || mail.entry().envelope().kind() == Envelope.Kind.ARCHIVE;
    for (String id : mail.names().own().stream().filter(name -> name.startsWith("<")).toList()) {
      List<TextNo> digested = listsCopy ? index.named(IN_DIGEST + id) : List.of();
      for (TextNo text : mirrored || fromDigest ? index.named(id) : digested) {
        if (placement(text, conference)
            .filter(placed -> fromDigest || digested.contains(text) || placed.viaList() != viaList)
            .isPresent()) {
          return Optional.of(text);
        }
      }
    }
    return Optional.empty();
  }

  private Optional<Index.Placement> placement(TextNo text, ConfNo conference) {
    return index.placements(text).stream()
        .filter(placement -> placement.conference().equals(conference))
        .findFirst();
  }

  /**
   * The copies that format 1 or {@code reindex} has noted. Their fingerprints are of the text as it
   * was shown. If this release may show the mail differently, a copy is known by having the same
   * ID, author, subject and date.
   */
  private List<Index.Known> older(Mail mail, String archivePlace) throws IOException {
    String id = mail.headers().messageId().orElse("");
    List<Index.Known> candidates = index.withOlderFingerprint(id);
    if (candidates.isEmpty()) {
      return List.of();
    }
    List<Index.Known> same = new ArrayList<>();
    Fingerprint.older(mail, archivePlace)
        .forEach(fingerprint -> same.addAll(index.withFingerprint(fingerprint)));
    boolean rendered =
        !mail.origin().unpacked().isEmpty()
            || showsFile(mail)
            || mail.origin().entity().filter(all -> all.anyMatch(Copies::isRendered)).isPresent();
    for (Index.Known candidate : same.isEmpty() ? candidates : List.<Index.Known>of()) {
      if (rendered || Variant.parse(candidate.variant()).tidy()) {
        Optional<TextStat> stat = access.text(candidate.text());
        // A text that is gone cannot be compared, and must not come back.
        if (stat.isEmpty() ? !id.isEmpty() : hasSameHeaders(stat.get(), mail.headers())) {
          same.add(candidate);
        }
      }
    }
    return same;
  }

  /** Whether the body has been taken from one of the mail's files. */
  private static boolean showsFile(Mail mail) {
    return mail.parts().stream()
        .anyMatch(
            part ->
                part instanceof Part.File file
                    && Arrays.equals(file.headers().written(), mail.bodyHeaders().written()));
  }

  private static boolean isRendered(Entity part) {
    return RENDERED.matcher(part.type().value()).matches()
        || !part.type().parameter("format").isEmpty()
        || part.fileName().equalsIgnoreCase("winmail.dat")
        || part.wasKeptApart();
  }

  /** The lines are compared as ASCII, since aux-items do not say which charset they are in. */
  private static boolean hasSameHeaders(TextStat stat, Headers headers) throws IOException {
    Headers written = Headers.parse(stat.byAuthor().firstAux(AuxTag.MX_MISC).orElse(""));
    return Stream.of("From", "Subject", "Date")
        .allMatch(name -> ascii(written.text(name)).equals(ascii(headers.text(name))));
  }

  private static String ascii(String text) {
    return text.replaceAll("[^!-~]", "");
  }
}
