package kombridge.importer;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import kombridge.config.Config;
import kombridge.importer.layout.Draft;
import kombridge.importer.layout.Layout;
import kombridge.mime.Mail;
import kombridge.wording.Wording;
import org.apiguardian.api.API;

/**
 * Shows how the import would lay a mail out as texts. It touches neither the server nor the store.
 */
public final class Planner {
  /** The name and the version of this program. */
  public static final String SOFTWARE = Layout.SOFTWARE;

  /** lyskomd's default; the server at hand may have another. */
  public static final int USUAL_TEXT_LIMIT = 131_072;

  /**
   * All that a plan depends on besides the mail.
   *
   * @param barredTypes the types of file that the recipients do not allow
   * @param webUrl where kept files are served, if they are
   * @param tokens the token for a kept file, by the position of the text that announces it
   */
  public record Terms(
      Config.Import settings,
      int textLimit,
      Set<String> barredTypes,
      String envelopeSender,
      boolean withHeaders,
      Optional<String> webUrl,
      IntFunction<String> tokens) {}

  private Planner() {}

  /**
   * The texts of a mail that has not been tidied.
   *
   * @deprecated The gateway no longer uses it.
   */
  @Deprecated
  public static List<PlannedText> plan(Mail mail, Terms terms) throws IOException {
    return plan(mail, terms, false, Wording.ENGLISH);
  }

  /** The texts in the order in which they are created. Each refers only to earlier ones. */
  @API(status = INTERNAL)
  public static List<PlannedText> plan(Mail mail, Terms terms, boolean tidy, Wording wording)
      throws IOException {
    Layout.Terms same =
        new Layout.Terms(
            terms.settings,
            terms.textLimit,
            terms.barredTypes,
            terms.envelopeSender,
            terms.withHeaders,
            terms.webUrl,
            terms.tokens,
            wording);
    return Layout.plan(mail, same, tidy).stream().map(Planner::offered).toList();
  }

  private static PlannedText offered(Draft text) {
    return new PlannedText(
        text.content(),
        text.items(),
        text.owner(),
        text.above(),
        text.kept().map(kept -> new PlannedText.Kept(kept.token(), kept.file())));
  }
}
