package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.config.Config;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.kom.TextNo;
import org.apiguardian.api.API;

/** The Message-IDs of exported texts: {@code <TEXT.PORT.kombridge.TAG@SERVER>}. */
public record ExportIds(Stamps stamps, String server, int port) {
  private static final Pattern FORM =
      Pattern.compile("<(\\d{1,9})\\.(\\d{0,5})\\.([^.@]+)\\.([^@]*)@([^>]+)>");

  /** By the server's canonical name, else by the configuration. */
  public static ExportIds of(Stamps stamps, Config config, List<AuxItem> serverItems) {
    Optional<String> canonical =
        AuxItem.texts(serverItems, AuxTag.CANONICAL_NAME).stream()
            .filter(name -> name.matches("[\\w-]+(\\.[\\w-]+)*(:\\d{1,5})?"))
            .findFirst()
            .or(config.lyskom()::canonicalName);
    // A canonical name leaves the port out if it is the standard one. An empty PORT is not RFC
    // 5322.
    String[] name =
        (canonical.orElse(config.mail().domain() + ":" + config.lyskom().port()) + ":4894")
            .split(":", -1);
    return new ExportIds(stamps, name[0], Integer.parseInt(name[1]));
  }

  public String idOf(TextNo text) {
    return "<"
        + text
        + "."
        + port
        + ".kombridge."
        + stamps.tag(Stamps.Use.MESSAGE_ID, text.value())
        + "@"
        + server
        + ">";
  }

  /** The text, if this gateway made the ID, under whatever name the server had then. */
  public Optional<TextNo> verified(String id) {
    Matcher parts = FORM.matcher(id);
    return parts.matches() && parts.group(3).equals("kombridge")
        ? stamps
            .verify(Stamps.Use.MESSAGE_ID, parts.group(1) + "-" + parts.group(4))
            .flatMap(number -> TextNo.parse(number.toString()))
        : Optional.empty();
  }

  /** Whether another exporter, such as komexportmail, has made the ID for a text on this server. */
  @API(status = INTERNAL)
  public boolean isOtherExporters(String id, Config config) {
    return id.startsWith("<") && !id.contains(".kombridge.") && claimed(id, config).isPresent();
  }

  /** The text on this server that any exporter's ID names. Anyone can make up such an ID. */
  public Optional<TextNo> claimed(String id, Config config) {
    Matcher parts = FORM.matcher(id);
    if (parts.matches()
        && Stream.of(server, config.lyskom().host(), config.mail().domain())
            .anyMatch(parts.group(5)::equalsIgnoreCase)
        && List.of("", String.valueOf(port), String.valueOf(config.lyskom().port()))
            .contains(parts.group(2))) {
      return TextNo.parse(parts.group(1));
    }
    return config.importing().exporterIdPattern().stream()
        .flatMap(pattern -> Stream.of(id, id.substring(1, id.length() - 1)).map(pattern::matcher))
        .filter(match -> match.find())
        .flatMap(match -> TextNo.parse(String.valueOf(match.group(1))).stream())
        .findFirst();
  }
}
