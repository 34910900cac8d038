package kombridge.kom;

/** An entry in a text's misc-info list that names a conference, a person or another text. */
public record Misc(Kind kind, int number) {
  /** Selectors of the specification's Misc-Info. */
  public enum Kind {
    RECIPIENT(0),
    CC_RECIPIENT(1),
    COMMENT_TO(2),
    COMMENT_IN(3),
    FOOTNOTE_TO(4),
    FOOTNOTE_IN(5),
    BCC_RECIPIENT(15),
    /** Who made the entry before this one, if that was not the author. */
    SENT_BY(8);

    final int selector;

    Kind(int selector) {
      this.selector = selector;
    }
  }

  public static Misc recipient(ConfNo conference) {
    return new Misc(Kind.RECIPIENT, conference.value());
  }

  public static Misc commentTo(TextNo text) {
    return new Misc(Kind.COMMENT_TO, text.value());
  }

  public static Misc footnoteTo(TextNo text) {
    return new Misc(Kind.FOOTNOTE_TO, text.value());
  }
}
