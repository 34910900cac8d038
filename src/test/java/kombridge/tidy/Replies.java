package kombridge.tidy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import kombridge.config.Citation;
import kombridge.config.Conference;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.rig.Mails;
import kombridge.wording.Wording;

/** Ann's replies to a mail of Joe's, on the list dev. */
final class Replies {
  static final String PARENT =
      """
      Hello all,

      The spring meeting is on 12 May at six, in the small hall.
      The fee is 1.50 for members, and we do not take cards.
      The agenda is at https://example.com/agenda for now.

      Bring the accounts and the keys.
      Who can make the coffee this time?

      Joe\
      """;
  static final String GMAIL = "On Tue, 3 Mar 2026 at 10:20, Joe Public <joe@example.com> wrote:\n";
  static final String OUTLOOK =
      """
      ________________________________
      From: Joe Public <joe@example.com>
      Sent: Tuesday, March 3, 2026 10:20
      To: dev@lists.example.net
      Subject: [dev] Meeting

      """;
  static final String ANN = "From: Ann Smith <ann@example.net>";
  static final String FOLDED = "Agreed.\n[Quote of text 7]";

  private Replies() {}

  /** A mail of Joe's from 3 March 2026 at 10:20, unless the headers say otherwise. */
  static Ancestor ancestor(int number, String body, String... headers) {
    return new Ancestor(
        new TextNo(number), Mails.read(Mails.mail("Meeting", "", headers)).headers(), body);
  }

  static Tidier.Result tidy(String body, List<Ancestor> ancestors, String... headers) {
    return Tidier.tidy(
            Mails.read(Mails.mail("Re: Meeting", Mails.utf8(body), headers)),
            new Tidier.Context(
                ancestors,
                Map.of(),
                Map.of(
                    Conference.unnamed(new ConfNo(8), "dev")
                        .with(
                            Citation.NONE,
                            "Written by %s in %c, see https://example.org/dev",
                            true,
                            Optional.empty()),
                    "Development"),
                Wording.ENGLISH))
        .orElseThrow();
  }

  /** The tidy body of a reply to {@link #PARENT}, which is text 7. */
  static String reply(String body) {
    return replyTo(PARENT, body);
  }

  static String replyTo(String parent, String body) {
    return tidy(body, List.of(ancestor(7, parent)), ANN).body();
  }

  static String quoted(String text) {
    return text.replaceAll("(?m)^", "> ");
  }
}
