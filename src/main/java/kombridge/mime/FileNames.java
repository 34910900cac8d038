package kombridge.mime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/** Makes names under which a file can be saved and opened on any system. */
@API(status = INTERNAL)
public final class FileNames {
  /** In bytes. File systems take 255, and a browser may add to the name. */
  private static final int LONGEST = 150;

  private static final Pattern EXTENSION = Pattern.compile("\\.(?=\\d*[A-Za-z])[A-Za-z0-9]{1,8}$");

  /** The subtypes that are not their own extensions. */
  private static final Map<String, String> EXTENSIONS =
      Map.ofEntries(
          Map.entry("jpeg", "jpg"),
          Map.entry("pjpeg", "jpg"),
          Map.entry("plain", "txt"),
          Map.entry("calendar", "ics"),
          Map.entry("quicktime", "mov"),
          Map.entry("msword", "doc"),
          Map.entry("gzip", "gz"),
          Map.entry("rfc822", "eml"),
          Map.entry("vcard", "vcf"),
          Map.entry("postscript", "ps"));

  private FileNames() {}

  /**
   * The name without what Windows forbids, cut before its extension if it is long. One that has no
   * extension gets that of the type, unless it is a text's, such as Makefile.
   *
   * @param stem stands in for an empty name
   */
  public static String usable(String name, String type, String stem) {
    String clean =
        Plain.line(name).replaceAll("[<>:\"/\\\\|?*]", "-").replaceFirst("[. ]+$", "").strip();
    Matcher own = EXTENSION.matcher(clean);
    boolean extended = own.find();
    String ending =
        extended
            ? own.group()
            : type.startsWith("text/") && !clean.isEmpty() ? "" : extension(type);
    String start = extended ? clean.substring(0, own.start()) : clean.isEmpty() ? stem : clean;
    start =
        start.substring(
            0,
            start.offsetByCodePoints(
                0, Math.min(LONGEST, start.codePointCount(0, start.length()))));
    while ((start + ending).getBytes(UTF_8).length > LONGEST) {
      start = start.substring(0, start.offsetByCodePoints(start.length(), -1));
    }
    return start + ending;
  }

  /** With its dot; empty if the type does not tell. */
  private static String extension(String type) {
    String subtype = type.replaceFirst(".*/(x-)?", "").replaceFirst("\\+.*", "");
    String extension =
        type.equals("audio/mpeg") ? "mp3" : EXTENSIONS.getOrDefault(subtype, subtype);
    return extension.matches("[a-z0-9]{1,4}") ? "." + extension : "";
  }
}
