package kombridge.retrieval;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import kombridge.exporter.Texts;
import kombridge.kom.AuxTag;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.mime.MailDate;
import kombridge.store.Index;

/**
 * Tells which of one conference's texts belong to the same imported mail. Anyone can add aux-items
 * to a text, so only those of its author count, and a part and its owner must name each other.
 */
record MailTexts(Texts texts, ConfNo conference) {
  /** A text that is in the conference. */
  record Text(TextNo number, TextStat stat) {
    List<String> aux(AuxTag tag) {
      return stat.byAuthor().aux(tag);
    }

    /** Whether an imported text is from a mail. The gateway's own letters have no headers. */
    boolean isMail(Index index) {
      return stat.hasMailHeaders() || index.mainOf(number).flatMap(index::get).isPresent();
    }

    /** The date that readers see: the mail's own if the text has that, else the text's. */
    Instant date() {
      return aux(AuxTag.MX_DATE).stream()
          .flatMap(text -> MailDate.parse(text).stream())
          .map(MailDate::instant)
          .findFirst()
          .orElse(stat.created());
    }

    private List<TextNo> named(AuxTag tag) {
      return aux(tag).stream().flatMap(word -> TextNo.parse(word).stream()).distinct().toList();
    }

    /** A part is made after its owner, so no links form a ring. */
    private boolean owns(Text part) {
      return number.value() < part.number.value()
          && stat.author().equals(part.stat.author())
          && part.named(AuxTag.MX_MIME_BELONGS_TO).equals(List.of(number))
          && aux(AuxTag.MX_MIME_PART_IN).contains(part.number.toString());
    }
  }

  /** Empty for a text that is gone, or is not in the conference. */
  Optional<Text> find(TextNo number) throws IOException {
    return texts
        .stat(number)
        .await()
        .filter(stat -> stat.recipients().contains(conference))
        .map(stat -> new Text(number, stat));
  }

  /** The main text of the mail that a text is part of. A part that has lost its mail is its own. */
  Text main(Text text) throws IOException {
    for (TextNo number : text.named(AuxTag.MX_MIME_BELONGS_TO)) {
      Optional<Text> owner = find(number).filter(found -> found.owns(text));
      if (owner.isPresent()) {
        return main(owner.get());
      }
    }
    return text;
  }

  /** The rest of a text's body, its files and the mails in it, in order. */
  List<Text> parts(Text owner) throws IOException {
    List<Text> parts = new ArrayList<>();
    for (TextNo number : owner.named(AuxTag.MX_MIME_PART_IN)) {
      find(number).filter(owner::owns).ifPresent(parts::add);
    }
    return parts;
  }

  /** How many texts of this mail the conference has. */
  int count(Text main) throws IOException {
    int count = 1;
    for (Text part : parts(main)) {
      count += count(part);
    }
    return count;
  }
}
