package kombridge.tidy;

import static kombridge.tidy.Replies.reply;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a list, or its archive, has added to a mail. */
class FootersTest {
  @Test
  void theConferencesOwnFooterGoesFromAQuotationOnlyWithTheNamesThatItHad() {
    String footer = "\n> -- \n> Written by Joe Public in Development, see https://example.org/dev";
    assertThat(reply("Yes." + footer + " <https://example.org/dev>")).isEqualTo("Yes.");
    assertThat(
            List.of(
                footer.replace("Public", "Public (a liar)"),
                footer.replace("in Dev", "in our Dev"),
                footer + " <https://example.net/proof>"))
        .allSatisfy(changed -> assertThat(reply("Yes." + changed)).isEqualTo("Yes." + changed));
  }

  private static final String MAILMAN =
      """
      _______________________________________________
      dev mailing list
      dev@lists.example.net
      https://lists.example.net/mailman/listinfo/dev\
      """;
  private static final String LINK =
      "<https://lists.example.net/pipermail/dev/attachments/20260303/0a1b2c3d/attachment.png>";

  @ParameterizedTest
  @ValueSource(
      strings = {
        MAILMAN,
        """
        _______________________________________________
        Dev Mailingliste -- dev@lists.example.net
        Zur Abmeldung senden Sie eine Nachricht an dev-leave@lists.example.net\
        """,
        """
        _______________________________________________
        Liste de diffusion Dev -- dev@lists.example.net
        Pour vous désinscrire, envoyez un courriel à dev-leave@lists.example.net\
        """,
        "_______________________________________________\nDev mailing list --"
            + " dev@lists.example.net\nTo unsubscribe send an email to dev-leave@lists.example.net",
        "-- \nYou received this message because you are subscribed to the Google\nGroups \"Dev\""
            + " group.\nTo unsubscribe from this group and stop receiving emails from it, send an"
            + " email to dev+unsubscribe@example.net.",
        "---------------------------------------------------------------------\nTo unsubscribe,"
            + " e-mail: dev-unsubscribe@lists.example.net",
        "_______________________________________________\nLista de correo dev\n"
            + "dev en lists.example.net"
      })
  void theListsFooterGoesButNeitherTheSignatureNorAnotherListsFooter(String footer) {
    String own =
        "To unsubscribe, write to dev-leave@lists.example.net\n-- \nJoe\ndev@lists.example.net";
    assertThat(reply(own + "\n" + footer)).isEqualTo(own);
    String other = own + "\n" + footer.replaceAll("(?i)dev", "club");
    assertThat(reply(other)).isEqualTo(other);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Please take me off, I have moved",
        "unsubscribe",
        "this list",
        "Try ann@example.net",
        "https://lists.example.net/pipermail/dev/2026-March/000001.html",
        "?"
      })
  void aLineThatIsWrittenIntoAFooterStays(String line) {
    assertThat(reply("Hello.\n" + MAILMAN.replace("list\n", "list\n" + line + "\n")))
        .isEqualTo("Hello.\n" + line);
  }

  @Test
  void soDoesALineOfTheFooterThatIsAddedTo() {
    assertThat(reply("Hello.\n" + Replies.quoted(MAILMAN + " <- this link is dead")))
        .isEqualTo("Hello.\n> https://lists.example.net/mailman/listinfo/dev <- this link is dead");
  }

  @Test
  void pipermailsNotesAreShortenedInTheListsOwnLanguage() {
    for (List<String> words :
        List.of(
            List.of(
                "next part", "HTML was scrubbed", "Name", "Type", "Size", "Desc", "not available"),
            List.of(
                "pr?xima parte",
                "HTML borrado",
                "Nombre ",
                "Tipo",
                "Tamaño",
                "Descripción",
                "no disponible"),
            List.of(
                "nächster Teil",
                "HTML abgetrennt",
                "Dateiname",
                "Dateityp",
                "Dateigröße",
                "Beschreibung",
                "nicht verfügbar"))) {
      String top = "\n------------ " + words.get(0) + " ------------\n";
      String html = top + words.get(1) + "...\nURL: " + LINK;
      String file =
          top
              + words.get(1).replace("HTML ", "")
              + "...\n%s: plan.png\n%s: image/png\n%s: 512 bytes\n%s: %s\nURL: "
                  .formatted(words.subList(2, 7).toArray())
              + LINK;
      assertThat(reply("Hello." + html + file))
          .isEqualTo("Hello.\n[" + words.get(1).replace("HTML ", "") + ": plan.png " + LINK + "]");
      assertThat(reply(html.strip())).isEqualTo("[" + words.get(1) + ": " + LINK + "]");
      String written = "Hello." + html.replace("\nURL", "\nWhere: the hall\nURL");
      assertThat(reply(written)).isEqualTo(written);
    }
  }
}
