package kombridge.migrate;

import java.text.Normalizer;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import kombridge.mime.Plain;

/**
 * The headings and the state words that programs and people write in rosters. The patterns are
 * tried on {@linkplain #folded folded} text, and the first row that matches counts.
 */
final class RosterWords {
  /** What a row says about its address. Where it says several things, the first of these counts. */
  enum Meaning {
    /** The person has left, is banned, or cannot be reached. */
    GONE,
    /** The person has not yet agreed, or has not been let in. */
    WAITING,
    /** Something that is not understood. */
    UNKNOWN,
    SUSPENDED,
    NO_MAIL,
    DIGEST,
    MAIL,
    /** A member, with nothing about delivery. */
    MEMBER
  }

  /** What a column holds. */
  enum Column {
    ADDRESS,
    /** It is the address if it holds addresses, and no better column does. */
    MAYBE_ADDRESS,
    FIRST_NAME,
    NAME,
    LAST_NAME,
    /** It is the name where the row has no other. */
    OTHER_NAME,
    STATE,
    /** "State" may also be a part of a postal address. */
    STATE_OR_REGION,
    POSTAL,
    /** Yes or no to getting mail. */
    WANTED,
    /** Any mark here, such as a date, says that the person has gone. */
    GONE,
    /** Any mark here says that delivery is off. */
    NO_MAIL,
    DIGEST,
    /** One of a subscriber's choices, under its name in {@code subscribers set}. */
    CHOICE,
    CONFERENCE,
    IGNORED,
    OTHER
  }

  private record Heading(Column column, Pattern pattern) {}

  /**
   * @param anywhere whether it says the same under any heading, as "unsubscribed" does and "none"
   *     does not
   */
  private record Word(Meaning meaning, boolean anywhere, Pattern pattern) {}

  private static final String MAIL =
      "(e ?mail|e ?post|mail|mejl|courriel|correo( electronico)?|sahkoposti)";

  private static final List<Heading> HEADINGS =
      List.of(
          heading(
              Column.ADDRESS,
              "((primary|member|subscriber|user|your|din) )?"
                  + MAIL
                  + " ?(add?ress?e?|adres|osoite|1( value)?)?"),
          heading(Column.ADDRESS, "adresse (e ?mail|electronique)"),
          heading(
              Column.FIRST_NAME,
              "(first|given) ?name|fname|first|fornamn|fornavn|vorname|prenom|voornaam"),
          heading(
              Column.LAST_NAME,
              "(last|family|sur)"
                  + " ?name|lname|last|efternamn|e[ft]ternavn|(nach|familien)name|achternaam"),
          heading(Column.NAME, "((full|display|real) ?)?name|namn|navn|naam|nom|nombre|nimi|gecos"),
          heading(Column.CHOICE, "own posts|passed on|moderated"),
          heading(Column.CONFERENCE, "conference"),
          heading(Column.POSTAL, "city|town|street|country|zip( ?code)?|post(al)? ?code"),
          // States of something else than the subscription, and Substack's mark for those who pay.
          heading(
              Column.IGNORED,
              "(marital|pay(ment)?|billing|stripe|sms|post(ing)?|mod(eration)?|approved"
                  + " posts|civil|betal\\w*|familien|zahl\\w*|beitrags) ?(status|permissions)"),
          heading(
              Column.IGNORED,
              "active subscription|status"
                  + " (date|changed.*|updated.*)|(company|organi[sz]ation|list|group|file) ?name"),
          heading(Column.STATE_OR_REGION, "state"),
          heading(
              Column.STATE,
              ".*status|(member(ship)?|subscri(ber|ption))"
                  + " (state|type)|tillstand|zustand|statut|estado|tila"),
          heading(
              Column.STATE,
              "(e ?mail )?(delivery|reception)( (mode|type|option))?|e ?mail"
                  + " (preferences?|frequency)|leverans(satt)?|zustell(ung|art)|empfang"),
          heading(
              Column.WANTED,
              "(is )?(subscribed( to e ?mails)?|active|enabled|confirmed)|opt(ed)? ?in|newsletter"),
          heading(
              Column.WANTED,
              "(e ?mail )?(marketing )?consent|(accepts|receives?|wants) (e"
                  + " ?mails?|mail|newsletter|(e ?mail )?marketing)"),
          heading(
              Column.WANTED,
              "aktiv|prenumer(erar|ant)|nyhetsbrev|utskick|vill ha"
                  + " .*|samtycke|abonniert|angemeldet|einwilligung"),
          heading(
              Column.GONE,
              "(is |has |e ?mail )?(unsub(scribed?|scription)?|opt(ed)?"
                  + " ?out|clean(ed)?|deleted|removed|banned|blocked|bounced|bouncing|suppressed|inactive|left)("
                  + " (at|on|time|date))?"),
          heading(
              Column.GONE,
              "e ?mail disabled|do not (e"
                  + " ?mail|mail|contact)|avregistrerad|avanmald|uttrad(d|e)|abgemeldet|ausgetreten|austritt(sdatum)?|gesperrt"),
          heading(Column.NO_MAIL, "no ?(e ?)?mail|disabled|paused|suspend(ed)?|pausad|pausiert"),
          heading(Column.DIGEST, "digests?|sammandrag"),
          heading(
              Column.MAYBE_ADDRESS,
              ".*\\b" + MAIL + "(add?ress?e?)?\\b.*|add?ress?e?|subscriber|member|recipient"),
          heading(Column.OTHER_NAME, ".*(name|namn).*"));

  private static final List<Word> WORDS =
      List.of(
          anywhere(
              Meaning.GONE,
              "unsub(scribed)?|(not|non|never) ?subscribed|opt(ed)? ?out|banned|non ?member|do not"
                  + " (e ?mail|mail|contact)"),
          anywhere(
              Meaning.GONE,
              "cleaned|(hard )?bounced|bouncing|undeliverable|complained|block ?listed"),
          anywhere(
              Meaning.GONE,
              "avregistrerad|avanmald|avprenumererad|uttradd|sparrad|abgemeldet|ausgetreten|gesperrt|desabonne"),
          word(
              Meaning.GONE,
              "left|removed|deleted|blocked|rejected|inactive|archived|transactional|cancell?ed|expired|former|deceased|spam(my)?"),
          word(Meaning.GONE, "inaktiv|avslutad|utesluten|avliden|gekundigt|verstorben"),
          anywhere(Meaning.WAITING, "unactivated|unconfirmed|not ?(confirmed|verified)"),
          word(
              Meaning.WAITING,
              "pending|invited|unverified|inbjuden|vantande|obekraftad|eingeladen|ausstehend|unbestatigt"),
          word(Meaning.SUSPENDED, "suspended|avstangd"),
          anywhere(
              Meaning.NO_MAIL,
              "no ?(e ?)?mails?|disabled|by (user|bounces|moderator)|ingen e ?post|inga"
                  + " (mejl|utskick)|keine (e ?)?mails?"),
          // With groups.io's "special notices" and Sympa's "notice", the person has asked not to
          // get the posts.
          word(
              Meaning.NO_MAIL,
              "none|paused|vacation|web only|special( notices?( only)?)?|notice("
                  + " mode)?|pausad|vilande|ingen|pausiert|keine"),
          anywhere(
              Meaning.DIGEST,
              "((mime|plain ?(text)?|html|summary|daily|full featured) )?digest(s|ed|"
                  + " ?plain)?|digest (mime|plain text) format"),
          word(
              Meaning.DIGEST,
              "abridged|(daily )?summary( mode)?|sammandrag|sammanfattning|zusammenfassung"),
          word(
              Meaning.MAIL,
              "(all |each |every )?(e ?)?mails?|regular|single|individual( (e"
                  + " ?mails?|messages))?|(all|each) messages?|non ?digest(ed)?"),
          word(
              Meaning.MAIL,
              "standard( direct reception)?|txt|html|(text only|html only|urlize)( mode)?|not"
                  + " me|not receiving your own posts|e ?post|mejl|einzeln"),
          word(
              Meaning.MEMBER,
              "active|subscribed|subscriber|member|owner|manager|moderator|enabled|confirmed|verified|approved|normal|ok|current"),
          // What a member pays says nothing about the mail.
          word(
              Meaning.MEMBER,
              "free|paid|comped|premium|gift(ed)?|trialed|churn(ing|ed)|past due|unpaid"),
          word(
              Meaning.MEMBER,
              "aktiv|medlem|prenumerant|prenumererar|mitglied|angemeldet|abonniert|bestatigt|actif|abonne|activo"));

  /** groups.io starts each word with the name of its field. */
  private static final Pattern FIELD = Pattern.compile("^(email delivery|(sub|user) status) ");

  private static final Pattern YES =
      Pattern.compile("true|yes|y|t|on|1|x|ja|j|sant|wahr|oui|si|\\d{1,4} \\d\\d? \\d.*");
  private static final Pattern NO =
      Pattern.compile("false|no|n|f|off|0|nej|nein|falskt|falsch|non|0000 00 00.*");
  private static final Pattern EMPTY = Pattern.compile("(?i)-*|null|n/a");
  private static final int LONGEST = 60;

  private RosterWords() {}

  private static Heading heading(Column column, String pattern) {
    return new Heading(column, Pattern.compile(pattern));
  }

  private static Word word(Meaning meaning, String pattern) {
    return new Word(meaning, false, Pattern.compile(pattern));
  }

  private static Word anywhere(Meaning meaning, String pattern) {
    return new Word(meaning, true, Pattern.compile(pattern));
  }

  /** In lower case, without accents, and with one space for all that stands between words. */
  static String folded(String text) {
    return Plain.folded(Plain.shorten(text, LONGEST), Normalizer.Form.NFKD);
  }

  static Column column(String heading) {
    String text = folded(heading);
    return HEADINGS.stream()
        .filter(row -> row.pattern().matcher(text).matches())
        .map(Heading::column)
        .findFirst()
        .orElse(Column.OTHER);
  }

  /** What a cell says, if it is a known word. Few words count outside a column for states. */
  static Optional<Meaning> meaning(String cell, boolean inStateColumn) {
    String text = FIELD.matcher(folded(cell)).replaceFirst("");
    return WORDS.stream()
        .filter(
            row ->
                (inStateColumn || row.anywhere())
                    && !cell.contains("@")
                    && row.pattern().matcher(text).matches())
        .map(Word::meaning)
        .findFirst();
  }

  /** A date is a yes, as under "Subscribed". */
  static boolean isYes(String cell) {
    return YES.matcher(folded(cell)).matches();
  }

  static boolean isNo(String cell) {
    return NO.matcher(folded(cell)).matches();
  }

  static boolean isEmpty(String cell) {
    return EMPTY.matcher(cell).matches();
  }
}
