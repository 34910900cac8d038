package kombridge.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A test with a site of its own, whose log is printed if the test fails. */
public abstract class SiteTest {
  protected Site site;

  @RegisterExtension
  final AfterTestExecutionCallback logOnFailure =
      context ->
          context
              .getExecutionException()
              .ifPresent(
                  failure ->
                      System.out.println(
                          site.log().substring(Math.max(0, site.log().length() - 4000))));

  @BeforeEach
  void setUpSite() throws IOException {
    site = new Site();
  }

  @AfterEach
  void tearDownSite() throws IOException {
    site.close();
  }

  protected static HttpResponse<byte[]> http(String method, String url)
      throws IOException, InterruptedException {
    HttpRequest.BodyPublisher body =
        method.equals("POST")
            ? HttpRequest.BodyPublishers.ofString("List-Unsubscribe=One-Click")
            : HttpRequest.BodyPublishers.noBody();
    return HttpClient.newBuilder()
        .proxy(HttpClient.Builder.NO_PROXY)
        .version(HttpClient.Version.HTTP_1_1)
        .build()
        .send(
            HttpRequest.newBuilder(URI.create(url)).method(method, body).build(),
            HttpResponse.BodyHandlers.ofByteArray());
  }

  /** The first group of the pattern's first match, which must exist. */
  protected static String find(String pattern, String text) {
    Matcher match = Pattern.compile(pattern).matcher(text);
    assertThat(match.find()).as("%s in %s", pattern, text).isTrue();
    return match.group(1);
  }
}
