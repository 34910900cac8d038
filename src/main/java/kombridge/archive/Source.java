package kombridge.archive;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A file in an archive, and what its place there says about its mail.
 *
 * @param name for the operator; a file in a zip archive is named {@code ARCHIVE:FILE}
 * @param location where the files beside it can be found; empty in a stream
 * @param single whether it is one mail at most, so that nothing in it separates mails
 * @param marks the reasons for leaving out all that it holds
 * @param attachment whether it is a file that Apple Mail keeps for one of its mails
 * @param numbered whether its mails take up places in the archive. A mail with neither an ID nor a
 *     Date is known by its place, so this must not change between releases.
 */
public record Source(
    String name,
    Optional<Path> location,
    boolean single,
    Set<LeftOut> marks,
    boolean attachment,
    boolean numbered) {
  private static final Pattern SINGLE = Pattern.compile("(?is).*\\.eml|(.*/)?(cur|new)/[^/]+");
  private static final Pattern ATTACHMENT =
      Pattern.compile("(?s)(.*/)?(Attachments/\\d+/[\\d.]+/.+|[\\d.]+\\.emlxpart)");
  private static final Pattern UNNUMBERED =
      Pattern.compile(
          "(?is)\\..+|__MACOSX|(Trash|Deleted"
              + " (Messages|Items))(\\.mbox|\\.sbd)?|.*[:;!]2,(?-i:[A-Z]*T[A-Za-z]*)");

  /** A file that the operator has named. */
  static Source named(String name, Optional<Path> location) {
    return new Source(name, location, SINGLE.matcher(name).matches(), Set.of(), false, true);
  }

  /** A file at this path in the folder or the zip archive that this source is. */
  Source below(String shown, String path, Optional<Path> place) {
    Set<LeftOut> all = EnumSet.noneOf(LeftOut.class);
    all.addAll(marks);
    boolean one =
        SINGLE
            .matcher(place.filter(file -> shown.equals(file.toString())).isPresent() ? shown : path)
            .matches();
    boolean counted = numbered;
    for (String step : path.split("/", -1)) {
      all.addAll(Marks.inFolderName(step));
      all.addAll(Marks.inMaildirName(step));
      if (step.matches("(?s)\\..+|__MACOSX")) {
        all.add(
            one && !path.endsWith(step) && !path.endsWith(".eml")
                ? LeftOut.SUBFOLDERS
                : LeftOut.HIDDEN);
      }
      counted &= !UNNUMBERED.matcher(step).matches();
    }
    return new Source(
        shown, place, one, all, attachment || ATTACHMENT.matcher(path).matches(), counted);
  }

  /** The same file, where it lies beside the archive's own mail. */
  Source aside(LeftOut reason) {
    Set<LeftOut> all = EnumSet.of(reason);
    all.addAll(marks);
    return new Source(name, location, single, all, attachment, false);
  }

  /** Whether its mail would be imported, so that the operator should hear if it holds none. */
  public boolean isExpected() {
    return marks.isEmpty() && !attachment;
  }

  /** The file, or its folder if each mail there has a file of its own. */
  public String folder() {
    return name.replaceFirst(
        "(?s)(?<=.)((/Data(/\\d)*)?/Messages/[^/]+\\.emlx|/(cur|new)/[^/]+|/\\d+|/[^/]+\\.eml)$",
        "");
  }
}
