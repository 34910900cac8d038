package kombridge.kom;

import java.util.Arrays;

/** The error codes that a caller can act on. Every other code is {@link #OTHER}. */
public enum KomError {
  INVALID_PASSWORD(4),
  STRING_TOO_LONG(5),
  LOGIN_FIRST(6),
  LOGIN_DISALLOWED(7),
  CONFERENCE_ZERO(8),
  UNDEFINED_CONFERENCE(9),
  UNDEFINED_PERSON(10),
  ACCESS_DENIED(11),
  PERMISSION_DENIED(12),
  NOT_MEMBER(13),
  NO_SUCH_TEXT(14),
  NO_SUCH_LOCAL_TEXT(16),
  INDEX_OUT_OF_RANGE(19),
  CONFERENCE_EXISTS(20),
  PERSON_EXISTS(21),
  LDB_ERROR(24),
  ALREADY_RECIPIENT(27),
  ALREADY_COMMENT(28),
  ALREADY_FOOTNOTE(29),
  NOT_RECIPIENT(30),
  NOT_COMMENT(31),
  RECIPIENT_LIMIT(33),
  COMMENT_LIMIT(34),
  FOOTNOTE_LIMIT(35),
  NOT_AUTHOR(37),
  OUT_OF_MEMORY(39),
  UNDEFINED_SESSION(42),
  TEMPORARY_FAILURE(45),
  ILLEGAL_AUX_ITEM(48),
  AUX_ITEM_PERMISSION(49),
  OTHER(-1);

  private final int code;

  KomError(int code) {
    this.code = code;
  }

  static KomError of(int code) {
    return Arrays.stream(values()).filter(error -> error.code == code).findFirst().orElse(OTHER);
  }

  /** Whether the fault lies with the server's state, so that the same call may succeed later. */
  public boolean temporary() {
    return switch (this) {
      // From create-text, index-out-of-range means that the server holds all the texts it may.
      case LOGIN_FIRST,
          LOGIN_DISALLOWED,
          INDEX_OUT_OF_RANGE,
          LDB_ERROR,
          OUT_OF_MEMORY,
          TEMPORARY_FAILURE ->
          true;
      default -> false;
    };
  }
}
