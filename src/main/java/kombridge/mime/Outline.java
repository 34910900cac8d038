package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the parts of a mail in one pass, in constant memory for each part, and stops at the first
 * limit that is passed. Jakarta Mail's splitter has no limits, and loses what stands outside the
 * boundaries.
 */
public final class Outline {
  private static final Pattern KNOWN_FIELD =
      Pattern.compile(
          "(?i)(?:x-|content-|list-|mime-|resent-)[^:]*:|(?:from|to|cc|subject|date|message-id|received|reply-to|return-path|references|in-reply-to|sender|delivered-to)\\s*:");
  private static final Pattern BOILERPLATE =
      Pattern.compile("(?i)\\bMIME\\b|multi-?part|signed message|encrypted message|\\A[-\\s]*\\z");
  private static final Pattern SEEN_BOUNDARY =
      Pattern.compile("(?im)^--(\\S[^\r\n]{0,200}+)\r?\nContent-");
  private static final Pattern UNFIT_FOR_HEADERS =
      Pattern.compile("(?i)utf-?(7|16|32)|ucs|unicode|hz");
  private static final int ODD_LINES = 8;

  /** The fields of a part that are decoded, which costs far more than finding them. */
  private static final List<String> DECODED =
      List.of("Content-", "From", "To", "Cc", "Reply-To", "Subject");

  private static final int STEPS_FOR_A_BYTE = 15;
  private static final int STEPS_FOR_A_DECODED_BYTE = 300;

  private final MailLimits limits;
  private final Budget budget;
  private int leaves;
  private boolean tooCostly;

  /** An outline counts the parts of all that it reads against one limit. */
  Outline(MailLimits limits, Budget budget) {
    this.limits = limits;
    this.budget = budget;
  }

  /**
   * Locates the parts of a mail.
   *
   * @throws LimitException if the mail is past a limit; no malformation is an error
   */
  public static Entity of(Content raw, MailLimits limits) throws IOException {
    return new Outline(limits, new Budget(limits)).whole(raw);
  }

  /** A mail whose parts' headers cost too much stays in one piece. */
  Entity whole(Content raw) throws IOException {
    Entity mail;
    try {
      mail = read(raw, 0);
    } catch (LimitException e) {
      if (!tooCostly) {
        throw e;
      }
      leaves = 0;
      mail = read(raw, 0);
    }
    if (mail.headers().raw("Received").size() > limits.received()) {
      throw new LimitException(
          "the mail has over "
              + limits.received()
              + " Received lines, so it may be looping (limits.received)",
          true);
    }
    return mail;
  }

  Entity read(Content raw, int depth) throws IOException {
    try (Lines lines = new Lines(raw)) {
      return new Pass(raw, lines).entity(depth, "text/plain");
    }
  }

  /** Splits a multipart whose boundary was not found by the one that it seems to use. */
  List<Entity> splitByGuess(Entity multipart, Content body, int depth) throws IOException {
    Matcher seen = SEEN_BOUNDARY.matcher(new String(body.first(16 << 10), ISO_8859_1));
    try (Lines lines = new Lines(body)) {
      return new Pass(body, lines)
          .parts(
              seen.find() ? seen.group(1) : multipart.type().parameter("boundary"),
              multipart.type(),
              depth);
    }
  }

  private final class Pass {
    private final Content raw;
    private final Lines lines;
    private final Map<String, Integer> open = new HashMap<>();

    Pass(Content raw, Lines lines) {
      this.raw = raw;
      this.lines = lines;
    }

    Entity entity(int depth, String defaultType) throws IOException {
      if (depth > limits.nesting()) {
        throw new LimitException(
            "the mail's parts are nested over " + limits.nesting() + " deep (limits.nesting)",
            false);
      }
      if (!atEnd()
          && lines.text().startsWith("From ")
          && (Mbox.isSeparator(lines.text()) || lines.text().matches("From [^\\s@]++@\\S++\\s*"))) {
        lines.advance();
      }
      long start = lines.start() + (lines.text().startsWith("\u00ef\u00bb\u00bf") ? 3 : 0);
      Head head = head(start);
      Headers headers =
          new Headers(
              new String(raw.slice(start, head.end).bytes(), ISO_8859_1).replace("\r\n", "\n"), "");
      if (depth > 0 && !budget.affords(steps(headers, head.end - start))) {
        tooCostly = true;
        throw new LimitException("the headers of the mail's parts cost too much to read", false);
      }
      ContentField type = type(headers, defaultType);
      List<Entity> children = List.of();
      if (type.value().startsWith("multipart/") && !tooCostly) {
        children =
            lines.start() == head.bodyStart
                ? parts(type.parameter("boundary"), type, depth)
                : children;
      } else if (Entity.isMessage(type.value())
          && !tooCostly
          && lines.start() == head.bodyStart
          && !Transfer.isEncoded(Entity.encoding(headers))) {
        children = List.of(entity(depth + 1, "text/plain"));
      }
      Content body = skipFrom(head.bodyStart);
      if (children.isEmpty() && ++leaves > limits.parts()) {
        throw new LimitException(
            "the mail has over " + limits.parts() + " parts (limits.parts)", false);
      }
      return new Entity(headers.inCharset(charset(type, children)), type, body, children, false);
    }

    private record Head(long end, long bodyStart) {}

    /**
     * The headers end at an empty line. Where that is missing, they end at a line that is no field,
     * unless a well-known field follows soon: then a mailer forgot to indent.
     */
    private Head head(long start) throws IOException {
      long end = start;
      long bodyStart = start;
      boolean known = false;
      int odd = 0;
      while (!atEnd() && lines.length() > 0 && odd < ODD_LINES) {
        String line = lines.text().substring((int) Math.max(0, start - lines.start()));
        boolean field = Headers.colon(line, 0) > 0;
        boolean wellKnown = field && (odd > 0 || !known) && KNOWN_FIELD.matcher(line).lookingAt();
        boolean folded = end > start && (line.startsWith(" ") || line.startsWith("\t"));
        if (lines.startsWithDashes() || (!field && !folded && end == start)) {
          break;
        }
        odd = wellKnown || (odd == 0 && (field || folded)) ? 0 : odd + 1;
        known |= wellKnown;
        end = odd == 0 ? lines.end() : end;
        if (end - start > limits.headerBytes()) {
          throw new LimitException(
              "the mail's headers are over " + limits.headerBytes() + " bytes (limits.headers)",
              false);
        }
        lines.advance();
        bodyStart = odd == 0 ? lines.start() : bodyStart;
      }
      if (end > start && !known) {
        return new Head(start, start);
      }
      if (odd == 0 && !lines.done() && lines.length() == 0) {
        lines.advance();
        bodyStart = lines.start();
      }
      return new Head(end, bodyStart);
    }

    List<Entity> parts(String written, ContentField type, int depth) throws IOException {
      String boundary = written.strip();
      if (boundary.isEmpty()) {
        return List.of();
      }
      open.merge(boundary, 1, Integer::sum);
      List<Entity> parts = new ArrayList<>();
      Content preamble = skipFrom(lines.start());
      while (!lines.done() && delimiter().equals(boundary)) {
        lines.advance();
        if (!atEnd()) {
          parts.add(
              entity(
                  depth + 1,
                  type.value().equals("multipart/digest") ? "message/rfc822" : "text/plain"));
        }
      }
      boolean closed =
          !lines.done()
              && delimiter().equals(boundary + "--")
              && !open.containsKey(boundary + "--");
      open.compute(boundary, (b, count) -> count == null || count == 1 ? null : count - 1);
      if (closed) {
        lines.advance();
      }
      Content epilogue = skipFrom(lines.start());
      if (closed || !parts.isEmpty()) {
        parts.addAll(0, stray(preamble, depth, !parts.isEmpty()));
        parts.addAll(stray(epilogue, depth, false));
      }
      return parts;
    }

    /** Text outside the boundaries: a list's footer, or a part that lacks its first boundary. */
    private List<Entity> stray(Content content, int depth, boolean mayBeBoilerplate)
        throws IOException {
      String start = new String(content.first(600), ISO_8859_1);
      if (start.regionMatches(true, 0, "Content-", 0, 8)) {
        return List.of(read(content, depth + 1));
      }
      boolean idle =
          content.size() < 600
              && (start.isBlank() || (mayBeBoilerplate && BOILERPLATE.matcher(start).find()));
      return idle
          ? List.of()
          : List.of(
              new Entity(
                  Headers.NONE,
                  new ContentField("text/plain", Map.of()),
                  content,
                  List.of(),
                  true));
    }

    private Content skipFrom(long start) throws IOException {
      if (open.isEmpty()) {
        return raw.slice(start, raw.size());
      }
      while (!atEnd()) {
        lines.advance();
      }
      return raw.slice(start, lines.done() ? raw.size() : lines.previousEnd());
    }

    private boolean atEnd() {
      if (lines.done() || !lines.startsWithDashes()) {
        return lines.done();
      }
      String text = delimiter();
      return open.containsKey(text)
          || (text.endsWith("--") && open.containsKey(text.substring(0, text.length() - 2)));
    }

    private String delimiter() {
      return lines.text().substring(2).strip();
    }
  }

  private static long steps(Headers headers, long size) {
    long decoded =
        DECODED.stream()
            .flatMap(name -> headers.fields(name).stream())
            .mapToLong(field -> field.written().length())
            .sum();
    return STEPS_FOR_A_BYTE * size + STEPS_FOR_A_DECODED_BYTE * decoded;
  }

  private static ContentField type(Headers headers, String defaultType) {
    ContentField type = headers.contentField("Content-Type");
    if (type.value().contains("/")) {
      return type;
    }
    boolean text =
        type.value().isEmpty()
            || type.value().matches("text|plain|charset")
            || !Entity.encoding(headers).equals("base64");
    return new ContentField(
        type.value().isEmpty() ? defaultType : text ? "text/plain" : "application/octet-stream",
        type.parameters());
  }

  /** Raw 8-bit headers are most likely in the charset of the first text. */
  private static String charset(ContentField type, List<Entity> children) {
    String label =
        children.isEmpty() || !type.charset().isEmpty()
            ? type.charset()
            : charset(children.get(0).type(), children.get(0).children());
    return UNFIT_FOR_HEADERS.matcher(label).find() ? "" : label;
  }
}
