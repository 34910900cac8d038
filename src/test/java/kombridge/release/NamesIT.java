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
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.cli.Kombridge;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.rig.Mails;
import kombridge.rig.Ports;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import kombridge.store.Stamps;
import kombridge.store.Store;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** The commands, flags, JSON keys, metrics and routes that were released are all still there. */
class NamesIT extends SiteTest {
  private final Set<String> offered = new TreeSet<>();

  @Test
  void everyReleasedFlagJsonKeyMetricAndRouteRemains() throws Exception {
    addFlags("", new CommandLine(new Kombridge()));
    addFlags("komimportmail", site.run("komimportmail", "--help").ok());
    ConfNo club = site.served("club");
    site.set(club, "subscribe-by-mail", true);
    site.admin.setSupervisor(club, site.alice.no);
    addKeysOfTheSample();
    addNamesOfARunningGateway();

    Files.write(Path.of("target/names.txt"), offered);
    assertThat(offered).containsAll(Released.lines("names.txt"));
  }

  /**
   * Some keys show only in some states, and the backup of format 2 has them all: M14 is held, D9
   * waits for a digest, C6 is set aside, the mirrored list holds text 52, and text 103 came in its
   * digest. The site's conferences have the numbers that the sample's have.
   */
  private void addKeysOfTheSample() throws IOException {
    site.set("state-dir", site.folder.resolve("sample"))
        .set("haver.host", "127.0.0.1")
        .set("haver.port", Ports.free())
        .set("mailbox.address", "kom@example.net")
        .set("mailbox.host", "127.0.0.1")
        .set("mailbox.port", Ports.free())
        .set("mailbox.password", "x");
    site.run("restore", Released.samples(2).resolve("backup.zip").toAbsolutePath()).ok();
    for (String command :
        List.of(
            "status",
            "queue list",
            "queue show M14",
            "queue show D9",
            "queue show C6",
            "subscribers list",
            "settings club",
            "trace C6",
            "trace 52",
            "trace 103",
            "trace bo@example.com")) {
      addKeys(command, json(command));
    }
    site.set("state-dir", site.state).set("haver.host", null).set("haver.port", null);
    Stream.of("address", "host", "port", "password")
        .forEach(key -> site.set("mailbox." + key, null));
  }

  private void addNamesOfARunningGateway() throws Exception {
    String web = site.withWeb();
    String metrics = "127.0.0.1:" + Ports.free();
    site.set("metrics.listen", metrics).set(site.dev, "subscribers", List.of("ann@example.com"));
    site.sink.refuse.put("ann@example.com", 450);
    String mail =
        Mails.mixed("large", List.of(Mails.file("image/png", "p.png", Mails.noise(200_000))));
    TextNo imported = site.imported(mail).get(0).no();
    TextNo written = site.alice.write(site.dev, "written\nx");
    site.sink.await("written");
    site.send(mail("held"), Site.at("postmaster"));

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

    addRoute("http://" + metrics, "/metrics", "");
    addRoute("http://" + metrics, "/healthz", "");
    addRoute(web, "/join/", "club");
    addRoute(web, "/", "");
    addRoute(
        web, "/manage/", find("/manage/([\\w-]+)", site.alice.ask(site.gateway, "manage club")));
    try (Store store = site.openStore()) {
      addRoute(web, "/files/", store.files().all().get(0).token());
      addRoute(web, "/unsubscribe/", store.stamps().stamp(Stamps.Use.UNSUBSCRIBE, 1));
    }
  }

  /** Adds each method that the route knows, whatever it thinks of the request. */
  private void addRoute(String base, String route, String argument) throws Exception {
    for (String method : List.of("GET", "HEAD", "POST")) {
      int status = http(method, base + route + argument).statusCode();
      if (status != 404 && status != 405) {
        offered.add("route " + method + " " + route);
      }
    }
  }

  private Object json(String command) throws IOException {
    return JSON.std.anyFrom(site.run((Object[]) (command + " --json").split(" ", -1)).ok());
  }

  /** Adds the flags in the help of a command, and of each command below it. */
  private void addFlags(String command, CommandLine line) {
    addFlags(command, line.getUsageMessage(CommandLine.Help.Ansi.OFF));
    line.getSubcommands().forEach((name, below) -> addFlags((command + " " + name).strip(), below));
  }

  private void addFlags(String command, String help) {
    Pattern.compile("(?m)^ {2,6}(?:(-\\w), )?(--[a-z-]+)")
        .matcher(help)
        .results()
        .flatMap(flag -> Stream.of(flag.group(1), flag.group(2)).filter(Objects::nonNull))
        .forEach(flag -> offered.add(("flag " + command).strip() + " " + flag));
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
