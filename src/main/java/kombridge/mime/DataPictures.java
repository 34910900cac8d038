package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The pictures that HTML holds as {@code data:} URIs, and the HTML without their data. */
record DataPictures(Content rest, List<Part.File> files) {
  private static final Pattern SOURCE =
      Pattern.compile(
          "(?i)\\bsrc\\s{0,4}=\\s{0,4}[\"']?(data:(image/[a-z0-9.+-]{1,40})(?:;[\\w=.-]{1,80}){0,3};base64,([A-Za-z0-9+/=\\s]++))");
  private static final int MOST = 100;

  static DataPictures extract(Content html) throws IOException {
    String text = new String(html.bytes(), ISO_8859_1);
    Matcher source = SOURCE.matcher(text);
    StringBuilder rest = new StringBuilder();
    List<Part.File> files = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    int end = 0;
    while (files.size() < MOST && source.find()) {
      if (seen.add(source.group(3))) {
        files.add(
            new Part.File(
                source.group(2).toLowerCase(Locale.ROOT),
                Optional.empty(),
                "",
                Headers.NONE,
                Content.of(EncodedWords.base64(source.group(3)))));
      }
      rest.append(text, end, source.start(1)).append("cid:");
      end = source.end(1);
    }
    return new DataPictures(
        end == 0
            ? html
            : Content.of(rest.append(text, end, text.length()).toString().getBytes(ISO_8859_1)),
        files);
  }
}
