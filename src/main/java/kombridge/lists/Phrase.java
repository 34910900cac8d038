package kombridge.lists;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Locale;
import kombridge.config.Config;
import kombridge.config.Language;
import org.apiguardian.api.API;

/** The wording of all answers, letters and pages, in English and in Swedish. */
public enum Phrase {
  HELP(
      """
      Commands, one a line. CONF is a number, an address, or a name with . for spaces.
      + CONF ADDRESS: subscribe (add)
      - CONF ADDRESS: unsubscribe (sub)
      = CONF [SETTING]: show subscribers, a setting, or "held" mail (show)
      ! CONF SETTING [VALUE]: set or clear sender, footer, citation or filter (set)
      > TEXT ADDRESS: mail one text (export)
      ! CONF moderate|unmoderate ADDRESS|all, ! CONF ban|unban ADDRESS|@DOMAIN
      release ID, drop ID: decide on a held mail
      ?: this help\
      """,
      """
      Kommandon, ett per rad. MÖTE är ett nummer, en adress, eller ett namn med . för mellanslag.
      + MÖTE ADRESS: prenumerera (addera)
      - MÖTE ADRESS: säg upp (subtrahera)
      = MÖTE [INSTÄLLNING]: visa prenumeranter, en inställning eller "hållna" brev (visa)
      ! MÖTE INSTÄLLNING [VÄRDE]: sätt eller töm avsändare, brevfot, citering eller filter (sätt)
      > TEXT ADRESS: skicka en text (exportera)
      ! MÖTE granska|ogranska ADRESS|alla, ! MÖTE porta|oporta ADRESS|@DOMÄN
      släpp ID, kasta ID: avgör ett hållet brev
      ?: denna hjälp\
      """),
  NOT_UNDERSTOOD(
      "I did not understand that. Send ? for help.", "Det förstod jag inte. Skicka ? för hjälp."),
  TOO_OFTEN(
      "That has been asked for too often. Try again later.",
      "Det har begärts för ofta. Försök igen senare."),
  TROUBLE(
      "That failed on the gateway's side. Try again later.",
      "Det misslyckades hos bryggan. Försök igen senare."),
  NO_CONFERENCE("No conference matches that.", "Inget möte matchar det."),
  AMBIGUOUS(
      "Several conferences match that. Give more of the name, or the number.",
      "Flera möten matchar det. Ange mer av namnet, eller numret."),
  NOT_SERVED("%s is not exported as mail.", "%s exporteras inte som e-post."),
  NOT_READABLE(
      "I cannot read %s. Add me as a member first.",
      "Jag kan inte läsa %s. Addera mig som medlem först."),
  SUPERVISOR_ONLY(
      "Only the supervisor of %s may do that.", "Bara organisatören för %s får göra det."),
  BAD_ADDRESS(
      "%s is not an address that I can send to.", "%s är inte en adress som jag kan skicka till."),
  ADDED("%s now gets %s by mail.", "%s får nu %s som e-post."),
  ASKED("%s has been asked by mail to confirm.", "%s har fått ett brev att bekräfta."),
  REMOVED("%s no longer gets %s by mail.", "%s får inte längre %s som e-post."),
  NOT_YOURS(
      "%s has no subscription to %s that you may end.",
      "%s har ingen prenumeration på %s som du får säga upp."),
  SUBSCRIBERS("Subscribers of %s:\n%s", "Prenumeranter på %s:\n%s"),
  @API(status = INTERNAL)
  MIRRORS("%s mirrors the list %s.", "%s speglar listan %s."),
  NO_SUBSCRIBERS(
      "%s has no subscribers that you may see.", "%s har inga prenumeranter som du får se."),
  SUSPENDED_MARK("%s (suspended)", "%s (avstängd)"),
  AND_MORE(
      "... and more. The operator can list it all.",
      "... med mera. Den driftansvarige kan lista allt."),
  BAD_SETTING(
      "The settings are sender, footer, citation (none, some, all) and filter (import, none).",
      "Inställningarna är avsändare, brevfot, citering (ingen, viss, all) och filter (import,"
          + " ingen)."),
  SETTING("In %s, %s is: %s", "I %s är %s: %s"),
  NOT_SET("not set", "inte satt"),
  NO_TEXT(
      "There is no such text that you may read and I may send.",
      "Det finns ingen sådan text som du får läsa och jag får skicka."),
  EXPORTED("Text %s is on its way to %s.", "Text %s är på väg till %s."),
  HELD_MAIL("Mail held for %s:\n%s", "Hållna brev till %s:\n%s"),
  NONE_HELD(
      "There is no such held mail that you may decide on.",
      "Det finns inget sådant hållet brev som du får avgöra."),
  RELEASED("%s is released.", "%s är släppt."),
  DROPPED("%s is dropped.", "%s är kastat."),
  MODERATE(
      """
      Mail held for %1$s
      A mail from %2$s, who is not a subscriber, is held as %3$s.

      Send me one of these as a personal message:

        release %3$s
        drop %3$s\
      """,
      """
      Hållet brev till %1$s
      Ett brev från %2$s, som inte är prenumerant, hålls som %3$s.

      Skicka något av dessa till mig som personligt meddelande:

        släpp %3$s
        kasta %3$s\
      """),
  @API(status = INTERNAL)
  EXCERPT("\n\nSubject: %s\n\n%s", "\n\nÄrende: %s\n\n%s"),
  SUSPENDED(
      """
      Subscriber suspended in %1$s
      Mail to %2$s keeps failing, so the address no longer gets %1$s.
      The last failure: %3$s

      To take it back, send me this as a personal message: + %4$s %2$s\
      """,
      """
      Prenumerant avstängd i %1$s
      Brev till %2$s kommer inte fram, så adressen får inte längre %1$s.
      Det senaste felet: %3$s

      För att ta tillbaka den, skicka detta till mig som personligt meddelande: + %4$s %2$s\
      """),
  UNDELIVERED(
      "Mail not delivered\nText %s did not reach %s: %s",
      "Brev kom inte fram\nText %s nådde inte %s: %s"),
  @API(status = INTERNAL)
  TEXT_REFUSED(
"""
Mail not delivered
Text %s did not reach all subscribers, because of its size or its content. The mail server said: %s\
""",
"""
Brev kom inte fram
Text %s nådde inte alla prenumeranter, på grund av sin storlek eller sitt innehåll. E-postservern svarade: %s\
"""),
  @API(status = INTERNAL)
  POST_REFUSED(
"""
Not delivered: %s
Your mail did not reach all subscribers, because of its size or its content. The mail server said: %s\
""",
"""
Kom inte fram: %s
Ditt brev nådde inte alla prenumeranter, på grund av sin storlek eller sitt innehåll. E-postservern svarade: %s\
"""),
  /** No longer said; {@link #UNSENT} takes any of the reasons after it. */
  UNADDRESSED(
      "Mail not sent\n"
          + "Text %s was not sent as mail. It must be a comment to an imported mail that goes to no"
          + " conference, or have mx-to or mx-cc addresses of your own.",
      "Brev inte skickat\n"
          + "Text %s skickades inte som e-post. Den måste vara en kommentar till ett importerat"
          + " brev och inte gå till något möte, eller ha egna adresser i mx-to eller mx-cc."),
  @API(status = INTERNAL)
  UNSENT(
      "Mail not sent\nText %s was not sent as mail. %s",
      "Brev inte skickat\nText %s skickades inte som e-post. %s"),
  @API(status = INTERNAL)
  PERSONAL_MAIL_OFF(
      "This gateway sends no personal mail; its operator can turn that on.",
      "Den här bryggan skickar inga personliga brev; den driftansvarige kan slå på det."),
  @API(status = INTERNAL)
  NO_OWN_COPY(
      "A personal letter must also go to your own letterbox, as a personal reply does. If you were"
          + " writing in a conference, all is well.",
      "Ett personligt brev måste också gå till din egen brevlåda, som ett personligt svar gör. Om"
          + " du skrev i ett möte är allt som det ska."),
  @API(status = INTERNAL)
  NO_PERSON(
      "The mail that it comments names no person to answer, and a personal reply never goes to a"
          + " list.",
      "Brevet som den kommenterar anger ingen person att svara, och ett personligt svar går aldrig"
          + " till en lista."),
  @API(status = INTERNAL)
  NO_ADDRESS(
      "It must be a personal reply to an imported mail, or a letter that is no comment and starts"
          + " with a line such as: To: ann@example.com",
      "Den måste vara ett personligt svar på ett importerat brev, eller ett brev som inte är en"
          + " kommentar och börjar med en rad som: To: ann@example.com"),
  @API(status = INTERNAL)
  BOUNCE_FROM_LIST(
      "Mail not delivered\nA mail did not reach %s: %s",
      "Brev kom inte fram\nEtt brev nådde inte %s: %s"),
  @API(status = INTERNAL)
  HELD_AT_LIST(
      """
      Text %1$s is held by the list
      Your text %1$s waits for a moderator of %2$s. The list says:

      %3$s\
      """,
      """
      Text %1$s hålls av listan
      Din text %1$s väntar på en moderator för %2$s. Listan skriver:

      %3$s\
      """),
  @API(status = INTERNAL)
  REFUSED_BY_LIST(
      """
      Text %1$s was refused by the list
      Your text %1$s did not reach the members of %2$s. The list says:

      %3$s\
      """,
      """
      Text %1$s avvisades av listan
      Din text %1$s nådde inte medlemmarna i %2$s. Listan skriver:

      %3$s\
      """),
  @API(status = INTERNAL)
  MAYBE_REFUSED(
      "Text %1$s may have been refused by the list\n"
          + "%2$s has refused a post with the subject of your text %1$s. Other texts have that"
          + " subject too; the conference's supervisor has the list's words.",
      "Text %1$s kan ha avvisats av listan\n"
          + "%2$s har avvisat ett inlägg med samma ärende som din text %1$s. Även andra texter har"
          + " det ärendet; mötets organisatör har listans besked."),
  @API(status = INTERNAL)
  RECEIVED_BY_LIST(
      """
      Text %1$s has reached the list
      Your text %1$s has reached %2$s. The list says:

      %3$s\
      """,
      """
      Text %1$s har nått listan
      Din text %1$s har nått %2$s. Listan skriver:

      %3$s\
      """),
  @API(status = INTERNAL)
  WORD_FROM_LIST(
      """
      The list has written about text %1$s
      %2$s has sent a notice about your text %1$s, which may not have reached its members:

      %3$s\
      """,
      """
      Listan har skrivit om text %1$s
      %2$s har skickat ett besked om din text %1$s, som kanske inte har nått medlemmarna:

      %3$s\
      """),
  CONFIRM_JOIN(
      """
      Please confirm your subscription to %1$s
      Someone has asked that %2$s be subscribed to %1$s.

      To confirm, reply to this mail, or write to %3$s
      before %4$s. If it was not you, do nothing.\
      """,
      """
      Bekräfta din prenumeration på %1$s
      Någon har begärt att %2$s ska prenumerera på %1$s.

      Bekräfta genom att svara på detta brev, eller skriva till %3$s
      före %4$s. Om det inte var du behöver du inte göra något.\
      """),
  CONFIRM_LEAVE(
      """
      Please confirm that you are leaving %1$s
      Someone has asked that %2$s be unsubscribed from %1$s.

      To confirm, reply to this mail, or write to %3$s
      before %4$s. If it was not you, do nothing.\
      """,
      """
      Bekräfta att du lämnar %1$s
      Någon har begärt att %2$s ska sluta prenumerera på %1$s.

      Bekräfta genom att svara på detta brev, eller skriva till %3$s
      före %4$s. Om det inte var du behöver du inte göra något.\
      """),
  /** No longer said; see {@link ListPhrase#WELCOME}. */
  WELCOME(
      "Welcome to %1$s\nYou are subscribed. To post, write to %1$s. To leave, write to %2$s.",
      "Välkommen till %1$s\n"
          + "Du prenumererar nu. Skriv till %1$s för att delta, och till %2$s för att lämna"
          + " listan."),
  PAGE_TITLE("Unsubscribe", "Säg upp prenumerationen"),
  PAGE_QUESTION("Stop sending %s to %s?", "Sluta skicka %s till %s?"),
  PAGE_DONE("%s is no longer sent to %s.", "%s skickas inte längre till %s.");

  private final String english;
  private final String swedish;

  Phrase(String english, String swedish) {
    this.english = english;
    this.swedish = swedish;
  }

  /** The phrase in the configured language. That of a letter starts with its subject line. */
  public String in(Config config, Object... arguments) {
    return String.format(
        Locale.ROOT, config.lists().language() == Language.SV ? swedish : english, arguments);
  }
}
