package kombridge.lists;

import kombridge.config.Config;
import kombridge.wording.Sentence;

/**
 * The wording of answers, letters and pages.
 *
 * @deprecated The gateway no longer uses it. Its words are in one file for each language.
 */
@Deprecated
public enum Phrase {
  HELP,
  NOT_UNDERSTOOD,
  TOO_OFTEN,
  TROUBLE,
  NO_CONFERENCE,
  AMBIGUOUS,
  NOT_SERVED,
  NOT_READABLE,
  SUPERVISOR_ONLY,
  BAD_ADDRESS,
  ADDED,
  ASKED,
  REMOVED,
  NOT_YOURS,
  SUBSCRIBERS,
  NO_SUBSCRIBERS,
  SUSPENDED_MARK,
  AND_MORE,
  BAD_SETTING,
  SETTING,
  NOT_SET,
  NO_TEXT,
  EXPORTED,
  HELD_MAIL,
  NONE_HELD,
  RELEASED,
  DROPPED,
  MODERATE,
  SUSPENDED,
  UNDELIVERED,
  UNADDRESSED,
  CONFIRM_JOIN,
  CONFIRM_LEAVE,
  WELCOME,
  PAGE_TITLE,
  PAGE_QUESTION,
  PAGE_DONE;

  /** The phrase in the configured language. That of a letter starts with its subject line. */
  public String in(Config config, Object... arguments) {
    return switch (this) {
      case MODERATE ->
          config.say(
              Sentence.MODERATE,
              arguments[0],
              config.say(Sentence.HELD_AS_STRANGER, arguments[1], arguments[2]),
              arguments[2]);
      case UNADDRESSED ->
          config.say(Sentence.UNSENT, arguments[0], config.say(Sentence.NO_ADDRESS));
      default -> config.say(Sentence.valueOf(name()), arguments);
    };
  }
}
