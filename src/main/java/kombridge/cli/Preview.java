package kombridge.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.importer.Intake;
import kombridge.importer.PlannedText;
import kombridge.importer.Planner;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.mime.Charsets;
import kombridge.mime.Content;
import kombridge.mime.ContentField;
import kombridge.mime.LimitException;
import kombridge.mime.Mail;
import kombridge.mime.Mbox;
import kombridge.mime.Plain;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "preview",
    description =
        "Prints the texts that a mail would become. It needs neither a server nor a configuration.")
final class Preview extends Listing {
  @Parameters(paramLabel = "FILE", description = "A mail, or - for standard input.")
  String file = "";

  @Override
  void run() throws Exit, IOException, ConfigException {
    boolean named = !QuickDeliver.configFile(configOption).equals(QuickDeliver.USUAL_CONFIG);
    Optional<Config> config =
        named || Files.isReadable(configFile()) ? Optional.of(config()) : Optional.empty();
    Config.Import settings = config.map(Config::importing).orElse(Config.Import.DEFAULT);
    List<PlannedText> plan;
    try (InputStream in = file.equals("-") ? System.in : new FileInputStream(file)) {
      Mbox.Item item = Mbox.single(in);
      Mail mail =
          Mail.read(
              Content.of(item.content().readAllBytes()),
              Intake.limits(config.map(Config::limits).orElse(Config.Limits.DEFAULT)),
              settings.keepHtml());
      plan =
          Planner.plan(
              mail,
              new Planner.Terms(
                  settings,
                  Planner.USUAL_TEXT_LIMIT,
                  Set.of(),
                  item.sender().orElse(mail.headers().fromAddress()),
                  false,
                  config.flatMap(Config::web).map(Config.Web::url),
                  position -> "TOKEN"));
    } catch (FileNotFoundException | LimitException e) {
      throw new Exit(
          e instanceof LimitException ? Exit.BAD_DATA : Exit.NO_INPUT,
          String.valueOf(e.getMessage()));
    }
    if (json) {
      printJson(
          IntStream.range(0, plan.size())
              .mapToObj(position -> describe(plan.get(position), position))
              .toList());
    } else {
      IntStream.range(0, plan.size())
          .forEach(position -> print(plan.get(position), position, settings.footnotes()));
    }
  }

  private static Map<String, @Nullable Object> describe(PlannedText text, int position) {
    Shown shown = Shown.of(text);
    return row(
        "text",
        position + 1,
        "below",
        Optional.of(text.above() + 1).filter(above -> above > 0),
        "subject",
        shown.subject,
        "body",
        shown.body,
        "bytes",
        shown.bytes,
        "aux-items",
        text.items().stream()
            .map(item -> row("tag", item.tag(), "name", name(item), "data", item.data().text()))
            .toList());
  }

  private void print(PlannedText text, int position, boolean footnotes) {
    Shown shown = Shown.of(text);
    out.println(
        "=== Text "
            + (position + 1)
            + (position == 0
                ? ""
                : (footnotes ? ", a footnote to text " : ", a comment to text ")
                    + (text.above() + 1)));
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
        "Subject: "
            + shown.subject
            + "\n\n"
            + shown.body.orElse("(" + shown.bytes + " bytes)")
            + "\n");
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
