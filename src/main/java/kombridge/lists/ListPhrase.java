package kombridge.lists;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Locale;
import kombridge.config.Config;
import kombridge.config.Language;
import org.apiguardian.api.API;

/**
 * The wording of a hosted list's mail, and of what its supervisor is told, in English and Swedish.
 */
@API(status = INTERNAL)
public enum ListPhrase {
  WELCOME(
      """
      Welcome to %1$s
      You are now subscribed to %1$s.
      """,
      """
      Välkommen till %1$s
      Du prenumererar nu på %1$s.
      """),
  HELP(
      """
      About %1$s
      %1$s is a LysKOM conference that can be read and written by mail.
      """,
      """
      Om %1$s
      %1$s är ett LysKOM-möte som går att läsa och skriva i med e-post.
      """),
  ADDRESSES(
      """

      To post, write to %1$s@%2$s
      To get a digest a day, write to %1$s+digest@%2$s
      To leave, write to %1$s+unsubscribe@%2$s
      To reach a person, write to %1$s+owner@%2$s
      """,
      """

      Skriv inlägg till %1$s@%2$s
      Få ett sammandrag om dagen: skriv till %1$s+digest@%2$s
      Lämna listan: skriv till %1$s+unsubscribe@%2$s
      Nå en människa: skriv till %1$s+owner@%2$s
      """),
  HOW_TO_JOIN("To join, write to %s\n", "Gå med: skriv till %s\n"),
  OWN_PAGE(
      "\nYour own page, which you should keep to yourself:\n%s\n",
      "\nDin egen sida, som du bör hålla för dig själv:\n%s\n"),
  GOODBYE(
      "You have left %1$s\n%2$s no longer gets %1$s.",
      "Du har lämnat %1$s\n%2$s får inte längre %1$s."),
  CONFIRM_DIGEST(
      """
      Please confirm that you want digests of %1$s
      Someone has asked that %2$s get %1$s as digests.

      To confirm, reply to this mail, or write to %3$s
      before %4$s. If it was not you, do nothing.\
      """,
      """
      Bekräfta att du vill ha sammandrag av %1$s
      Någon har begärt att %2$s ska få %1$s som sammandrag.

      Bekräfta genom att svara på detta brev, eller skriva till %3$s
      före %4$s. Om det inte var du behöver du inte göra något.\
      """),
  REMINDER(
      """
      You no longer get %1$s
      Mail from %1$s to %2$s kept failing, so it has been stopped.

      To get it again, reply to this mail, or write to %3$s
      """,
      """
      Du får inte längre %1$s
      Brev från %1$s till %2$s kom inte fram, så de har stoppats.

      Svara på detta brev för att få dem igen, eller skriv till %3$s
      """),
  HELD(
      "Your mail to %1$s awaits a moderator\n"
          + "Your mail \"%2$s\" is held until the supervisor of %1$s has looked at it.",
      "Ditt brev till %1$s väntar på granskning\n"
          + "Ditt brev \"%2$s\" hålls tills organisatören för %1$s har sett det."),
  MODERATE(
      """
      Mail held for %1$s
      A mail from %2$s is held as %3$s, since it is moderated.
      Send me one of these as a personal message:

      release %3$s
      drop %3$s\
      """,
      """
      Hållet brev till %1$s
      Ett brev från %2$s hålls som %3$s, eftersom det ska granskas.
      Skicka något av dessa till mig som personligt meddelande:

      släpp %3$s
      kasta %3$s\
      """),
  BANNED("%s is banned from %s.", "%s är portad från %s."),
  NOT_BANNED("%s is not banned from %s.", "%s är inte portad från %s."),
  MODERATED("Mail from %s to %s is held for you.", "Brev från %s till %s hålls åt dig."),
  NOT_MODERATED(
      "Mail from %s to %s is no longer held for you.",
      "Brev från %s till %s hålls inte längre åt dig."),
  NO_SUBSCRIBER("%s does not subscribe to %s.", "%s prenumererar inte på %s."),
  EVERYONE("everyone", "alla"),
  DIGEST_SUBJECT("%s digest, %s", "Sammandrag av %s, %s"),
  DIGEST_CONTENTS("In this digest of %s:", "I detta sammandrag av %s:");

  private final String english;
  private final String swedish;

  ListPhrase(String english, String swedish) {
    this.english = english;
    this.swedish = swedish;
  }

  /** The phrase in the configured language. That of a mail starts with its subject line. */
  public String in(Config config, Object... arguments) {
    return String.format(
        Locale.ROOT, config.lists().language() == Language.SV ? swedish : english, arguments);
  }
}
