package kombridge.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.kom.TextNo;
import kombridge.rig.Mails;
import kombridge.rig.Ports;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import org.junit.jupiter.api.Test;

/** The flags, JSON keys and metrics that scripts and dashboards were given are all still there. */
class NamesIT extends SiteTest {
  private final Set<String> offered = new TreeSet<>();

  @Test
  void everyReleasedFlagJsonKeyAndMetricRemains() throws Exception {
    String metrics = "127.0.0.1:" + Ports.free();
    site.set("metrics.listen", metrics).set(site.dev, "subscribers", List.of("ann@example.com"));
    site.sink.refuse.put("ann@example.com", 450);
    String mail =
        Mails.mixed("large", List.of(Mails.file("image/png", "p.png", Mails.noise(200_000))));
    TextNo imported = site.imported(mail).get(0).no();
    TextNo written = site.alice.write(site.dev, "written\nx");
    site.sink.await("written");
    site.send(mail("held"), Site.at("postmaster"));

    addFlags("");
    addFlagsOf("komimportmail");
    for (String command :
        List.of("status", "check", "queue list", "subscribers list", "files list")) {
      addKeys(command, json(command));
    }
    addKeys("queue show", json("queue show M1"));
    addKeys("queue show", json("queue show D1"));
    for (Object what : List.of(imported, written, "ann@example.com")) {
      addKeys("trace", json("trace " + what));
    }
    addKeys("preview", JSON.std.anyFrom(site.pipe(mail, "preview", "--json", "-").ok()));
    new String(http("GET", "http://" + metrics + "/metrics").body(), UTF_8)
        .lines()
        .filter(line -> line.startsWith("kombridge_"))
        .forEach(line -> offered.add("metric " + line.replaceAll("=\"\\d+\"| \\S+$", "")));

    Files.write(Path.of("target/names.txt"), offered);
    assertThat(offered).containsAll(Released.lines("names.txt"));
  }

  private Object json(String command) throws IOException {
    return JSON.std.anyFrom(site.run((Object[]) (command + " --json").split(" ", -1)).ok());
  }

  /** Adds the flags of a command, and those of each command that its help lists. */
  private void addFlags(String command) throws IOException {
    String help = addFlagsOf(command);
    int list = help.indexOf("\nCommands:\n");
    Matcher below = Pattern.compile("(?m)^  (\\w+)").matcher(list < 0 ? "" : help.substring(list));
    while (below.find()) {
      addFlags((command + " " + below.group(1)).strip());
    }
  }

  private String addFlagsOf(String command) throws IOException {
    String help = site.run((Object[]) (command + " --help").strip().split(" ", -1)).ok();
    Pattern.compile("(?m)^ {2,6}(?:(-\\w), )?(--[a-z-]+)")
        .matcher(help)
        .results()
        .flatMap(flag -> Stream.of(flag.group(1), flag.group(2)).filter(Objects::nonNull))
        .forEach(flag -> offered.add(("flag " + command).strip() + " " + flag));
    return help;
  }

  private void addKeys(String path, Object json) {
    if (json instanceof List<?> list) {
      list.forEach(element -> addKeys(path, element));
    } else if (json instanceof Map<?, ?> object) {
      object.forEach(
          (key, value) -> {
            offered.add("json " + path + " " + key);
            addKeys(path + " " + key, value);
          });
    }
  }
}
