package kombridge.system;

import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import kombridge.rig.Ports;
import kombridge.rig.Processes;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The unsubscribe page in Chromium, driven through the WebDriver protocol. */
@Tag("system")
class BrowserIT extends SiteTest {
  private final String driver = "http://127.0.0.1:" + Ports.free();

  private String call(String method, String path, Map<String, ?> body)
      throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(driver + path))
            .method(
                method,
                method.equals("POST")
                    ? HttpRequest.BodyPublishers.ofString(JSON.std.asString(body))
                    : HttpRequest.BodyPublishers.noBody())
            .build();
    HttpResponse<String> response =
        HttpClient.newBuilder()
            .proxy(HttpClient.Builder.NO_PROXY)
            .version(HttpClient.Version.HTTP_1_1)
            .build()
            .send(request, HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return String.valueOf(JSON.std.mapFrom(response.body()).get("value"));
  }

  @Test
  void aVisitChangesNothingAndTheButtonUnsubscribes() throws Exception {
    String address = "o'neil&lt@example.com";
    site.withWeb();
    site.set(site.dev, "list", null).set(site.dev, "subscribers", List.of(address)).serve();
    site.alice.write(site.dev, "news\n");
    String url = find("<(http[^>]+)>", site.sink.await("news").header("List-Unsubscribe"));
    Process process =
        Processes.start(
            new ProcessBuilder("chromedriver", "--port=" + URI.create(driver).getPort())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD));
    try {
      eventually(() -> call("GET", "/status", Map.of()));
      List<String> flags =
          new ArrayList<>(
              List.of(
                  "--headless",
                  "--disable-gpu",
                  "--disable-quic",
                  "--no-first-run",
                  "--disable-background-networking",
                  "--disable-component-update",
                  "--disable-sync",
                  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                  "--window-size=480,420"));
      if (System.getProperty("user.name").equals("root")) {
        flags.add("--no-sandbox");
      }
      String session =
          "/session/"
              + find(
                  "sessionId=(\\w+)",
                  call(
                      "POST",
                      "/session",
                      Map.of(
                          "capabilities",
                          Map.of(
                              "alwaysMatch",
                              Map.of("goog:chromeOptions", Map.of("args", flags))))));
      try {
        Map<String, ?> visibleText =
            Map.of("script", "return document.body.innerText", "args", List.of());
        call("POST", session + "/url", Map.of("url", url));
        assertThat(call("POST", session + "/execute/sync", visibleText))
            .contains("Stop sending " + Site.DEV + " to " + address + "?");
        Files.write(
            Path.of("target/unsubscribe.png"),
            Base64.getDecoder().decode(call("GET", session + "/screenshot", Map.of())));
        assertThat(site.run("subscribers", "list").ok()).contains(address);
        call(
            "POST",
            session
                + "/element/"
                + find(
                    "=([^}]+)}",
                    call(
                        "POST",
                        session + "/element",
                        Map.of("using", "tag name", "value", "button")))
                + "/click",
            Map.of());
        eventually(
            () ->
                assertThat(call("POST", session + "/execute/sync", visibleText))
                    .contains("is no longer sent to " + address));
        assertThat(site.run("subscribers", "list").ok()).doesNotContain(address);
      } finally {
        call("DELETE", session, Map.of());
      }
    } finally {
      process.destroy();
    }
  }
}
