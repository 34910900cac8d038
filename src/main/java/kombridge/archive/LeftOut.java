package kombridge.archive;

import java.util.Locale;

/** Why a mail in an archive is not published, unless the operator asks for it. */
public enum LeftOut {
  DELETED("marked as deleted"),
  TRASH("in the trash"),
  JUNK("junk"),
  DRAFTS("unsent"),
  SUBFOLDERS("in subfolders"),
  HIDDEN("in hidden files");

  private final String words;

  LeftOut(String words) {
    this.words = words;
  }

  /** What follows a number of mails, as in "3 in the trash". */
  public String words() {
    return words;
  }

  /** As the operator types it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
