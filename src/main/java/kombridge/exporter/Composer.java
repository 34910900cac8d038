package kombridge.exporter;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.mime.Body;
import kombridge.mime.Letter;
import kombridge.mime.Mailbox;
import kombridge.mime.Plain;
import kombridge.mime.Subjects;
import kombridge.wording.Sentence;

/** Makes the mail for a text. It touches neither the server nor the store. */
public final class Composer {
  /**
   * A mail that lacks only the headers that depend on its recipient.
   *
   * @param letter takes further headers
   */
  public record Composed(Letter letter, Body body) {
    public void writeTo(OutputStream out) throws IOException {
      letter.writeTo(out, body);
    }
  }

  private Composer() {}

  /** The name of the conference is for its footer. */
  public static Composed compose(
      Gatherer.Gathered gathered, Conference conference, String conferenceName, Config config)
      throws IOException {
    return compose(gathered, Additions.NONE, conference, conferenceName, config);
  }

  /**
   * What a text gets when it leaves a conference.
   *
   * @param sentBy the name of whoever has added the conference, if that was not the author
   * @param parts the texts that are its attachments
   */
  record Additions(Optional<String> sentBy, List<KomText> parts) {
    static final Additions NONE = new Additions(Optional.empty(), List.of());
  }

  static Composed compose(
      Gatherer.Gathered gathered,
      Additions additions,
      Conference conference,
      String conferenceName,
      Config config)
      throws IOException {
    KomText text = gathered.text();
    List<String> references = gathered.references();
    Letter letter =
        new Letter()
            .date(text.stat().created())
            .mailbox("From", new Mailbox(text.authorName(), config.sender(conference.address())))
            .mailboxes(
                "Reply-To",
                conference.list().or(() -> config.replyTo(conference.address())).stream()
                    .map(to -> new Mailbox("", to))
                    .toList())
            .text(
                "Subject",
                Subjects.prefixed(
                    Plain.shorten(gathered.subject(), 2000), conference.hosting().subjectPrefix()))
            .header("Message-ID", gathered.messageId())
            .ids(
                "In-Reply-To",
                references.subList(Math.max(0, references.size() - 1), references.size()))
            .ids("References", references);
    if (!gathered.reply().threadIndex().isEmpty()) {
      letter
          .text(
              "Thread-Topic",
              Plain.shorten(Subjects.reply(gathered.subject()).substring("Re:".length()), 2000))
          .header("Thread-Index", gathered.reply().threadIndex());
    }
    String quote =
        Stream.of(
                additions
                    .sentBy()
                    .map(
                        name ->
                            Plain.line(config.say(Sentence.SENT_HERE_BY, name, text.authorName()))),
                gathered
                    .cited()
                    .map(cited -> Citations.quote(cited, conference.citation(), config)))
            .flatMap(Optional::stream)
            .filter(words -> !words.isEmpty())
            .collect(joining("\n\n"));
    List<Body> files = additions.parts().stream().map(TextBodies::file).toList();
    String footer = conference.footerFor(conferenceName, text.authorName());
    if (text.isPlain()) {
      Body words = Body.plain(quote, text.data(), KomText.charset(text.type()), footer);
      return new Composed(
          letter,
          files.isEmpty()
              ? words
              : Body.mixed(Stream.concat(Stream.of(words), files.stream()).toList()));
    }
    Optional<Body> shown = TextBodies.of(text);
    List<Body> parts = new ArrayList<>();
    if (!quote.isEmpty()) {
      parts.add(Body.prose(quote));
    }
    parts.add(shown.orElseGet(() -> TextBodies.file(text)));
    parts.addAll(files);
    if (!footer.isEmpty()) {
      parts.add(Body.text(footer));
    }
    return new Composed(
        letter, shown.isPresent() && parts.size() == 1 ? parts.get(0) : Body.mixed(parts));
  }
}
