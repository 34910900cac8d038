package kombridge.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import kombridge.archive.Archive;
import kombridge.archive.LeftOut;
import kombridge.archive.MailFile;
import kombridge.archive.Source;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.importer.Intake;
import kombridge.importer.PlannedText;
import kombridge.importer.Planner;
import kombridge.importer.Refusal;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.mime.Charsets;
import kombridge.mime.Content;
import kombridge.mime.ContentField;
import kombridge.mime.LimitException;
import kombridge.mime.Mail;
import kombridge.mime.Mbox;
import kombridge.mime.Plain;
import kombridge.mime.Secrets;
import kombridge.tidy.Tidier;
import kombridge.wording.Wording;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "preview",
    description = {
      "Prints the texts that a mail would become.",
      "It needs neither a server nor a configuration."
    })
final class Preview extends Listing {
  @Parameters(paramLabel = "FILE", description = "A mail or an archive, or - for standard input.")
  String file = "";

  @Mixin ImportArchive.Included included = new ImportArchive.Included();

  @Override
  void run() throws Exit, IOException, ConfigException, InterruptedException {
    boolean named = !configFile().equals(Path.of(Kombridge.USUAL_CONFIG));
    Optional<Config> config =
        named || Files.isReadable(configFile()) ? Optional.of(config()) : Optional.empty();
    Previewer previewer = new Previewer(config);
    try {
      if (file.equals("-")) {
        MailFile.read("standard input", System.in, included.reasons(), previewer);
      } else {
        new Archive(Path.of(file), included.reasons()).forEach(bytes -> {}, previewer);
      }
    } catch (FileNotFoundException | LimitException | Refusal | ZipException e) {
      throw new Exit(
          e instanceof FileNotFoundException ? Exit.NO_INPUT : Exit.BAD_DATA,
          String.valueOf(e.getMessage()));
    }
    if (previewer.texts == 0) {
      throw new Exit(
          Exit.BAD_DATA,
          (previewer.anyLeftOut ? "all mail is left out of " : "there is no mail in ")
              + (file.equals("-") ? "standard input" : file));
    }
    if (json) {
      printJson(previewer.rows);
    }
  }

  /** Plans each mail alone, so no quotation is folded. The texts are numbered through all mails. */
  private final class Previewer implements MailFile.Visitor {
    private final Optional<Config> config;
    private final List<Fields> rows = new ArrayList<>();
    private int texts;
    private boolean anyLeftOut;

    Previewer(Optional<Config> config) {
      this.config = config;
    }

    @Override
    public void mail(Source source, Mbox.Item item) throws IOException {
      Config.Import settings = config.map(Config::importing).orElse(Config.Import.DEFAULT);
      long most = config.map(found -> found.mail().maxSize()).orElse(Config.Mailing.USUAL_MAX_SIZE);
      byte[] raw = item.content().readNBytes((int) Math.min(most, Integer.MAX_VALUE - 8));
      if (item.content().read() >= 0) {
        throw Refusal.tooLarge(most);
      }
      Mail mail =
          Mail.read(
              Content.of(raw),
              Intake.limits(config.map(Config::limits).orElse(Config.Limits.DEFAULT)),
              settings.keepHtml());
      Wording wording = config.map(found -> found.lists().wording()).orElse(Wording.ENGLISH);
      Optional<Tidier.Result> tidy =
          settings.tidy()
              ? Tidier.tidy(mail, new Tidier.Context(List.of(), Map.of(), Map.of(), wording))
              : Optional.empty();
      Mail shown =
          new Secrets(config.map(Config::ownNames).orElse(List.of()))
              .hideIn(tidy.map(form -> form.applyTo(mail)).orElse(mail), mail.headers());
      Planner.Terms terms =
          new Planner.Terms(
              settings,
              Planner.USUAL_TEXT_LIMIT,
              Set.of(),
              item.sender().orElse(mail.headers().fromAddress()),
              false,
              config.flatMap(Config::web).map(Config.Web::url),
              position -> "TOKEN");
      int first = texts + 1;
      for (PlannedText text : Planner.plan(shown, terms, tidy.isPresent(), wording)) {
        Optional<Integer> above =
            Optional.of(first + text.above()).filter(number -> number >= first);
        if (json) {
          rows.add(describe(text, ++texts, above));
        } else {
          print(
              text,
              ++texts
                  + above
                      .map(
                          number ->
                              (settings.footnotes()
                                      ? ", a footnote to text "
                                      : ", a comment to text ")
                                  + number)
                      .orElse(""));
        }
      }
    }

    @Override
    public void leftOut(Source source, LeftOut reason) {
      anyLeftOut = true;
      Log.tell(
          "a mail is %s, and left out without --include %s: ".formatted(reason.words(), reason)
              + source.name());
    }

    @Override
    public void notMail(Source source) {
      if (source.isExpected()) {
        Log.tell("not mail, and left out: " + source.name());
      }
    }

    @Override
    public void missing(Source source, String attachment) {
      Log.tell("the archive lacks the attachment " + attachment + " of " + source.name());
    }
  }

  private static Fields describe(PlannedText text, int number, Optional<Integer> above) {
    Shown shown = Shown.of(text);
    return new Fields()
        .with("text", number)
        .with("below", above)
        .with("subject", shown.subject)
        .with("body", shown.body)
        .with("bytes", shown.bytes)
        .with(
            "aux-items",
            text.items().stream()
                .map(
                    item ->
                        new Fields()
                            .with("tag", item.tag())
                            .with("name", name(item))
                            .with("data", item.data().text()))
                .toList());
  }

  private void print(PlannedText text, String heading) {
    Shown shown = Shown.of(text);
    out.println("=== Text " + heading);
    for (AuxItem item : text.items()) {
      String data = item.data().text();
      out.println(
          name(item)
              + ": "
              + (item.is(AuxTag.MX_MISC) || item.is(AuxTag.MX_MIME_MISC)
                  ? "(" + item.data().length() + " bytes of headers)"
                  : Log.escape(data)));
    }
    out.println(
        "Subject: %s\n\n%s\n"
            .formatted(shown.subject, shown.body.orElse("(" + shown.bytes + " bytes)")));
  }

  private static String name(AuxItem item) {
    return Stream.of(AuxTag.values()).filter(item::is).findFirst().orElseThrow().toString();
  }

  /** A text as a client would show it; only a textual one has a body. */
  private record Shown(String subject, Optional<String> body, int bytes) {
    static Shown of(PlannedText text) {
      ContentField type =
          ContentField.parse(AuxItem.texts(text.items(), AuxTag.CONTENT_TYPE).get(0));
      byte[] content = text.content().toArray();
      int end = new String(content, ISO_8859_1).indexOf('\n');
      byte[] data = Arrays.copyOfRange(content, end + 1, content.length);
      return new Shown(
          Plain.line(Charsets.decode(Arrays.copyOf(content, end), type.charset())),
          type.value().startsWith("text/")
              ? Optional.of(Plain.text(Charsets.decode(data, type.charset())))
              : Optional.empty(),
          data.length);
    }
  }
}
