package kombridge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.Logger;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.helpers.NOPMDCAdapter;
import org.slf4j.spi.MDCAdapter;
import org.slf4j.spi.SLF4JServiceProvider;

/** The log, on standard error. A message is always one line, whatever a mail has put in it. */
public final class Log implements SLF4JServiceProvider {
  private static final int LONGEST = 2000;

  /** The journal has a time of its own for each line. */
  private static final boolean TIMED = System.getenv("JOURNAL_STREAM") == null;

  private static final PrintStream OUT =
      new PrintStream(new FileOutputStream(FileDescriptor.err), false, UTF_8);
  private static volatile Level threshold = Level.WARN;

  private final Logger own = new Lines(false);
  private final Logger libraries = new Lines(true);
  private final IMarkerFactory markers = new BasicMarkerFactory();
  private final MDCAdapter context = new NOPMDCAdapter();

  static void setLevel(Level level) {
    threshold = level;
  }

  /** The text with an escape for each character that could end the line or steer a terminal. */
  static String escape(String text) {
    StringBuilder line = new StringBuilder(text.length());
    for (int i = 0; i < Math.min(text.length(), LONGEST); i++) {
      char c = text.charAt(i);
      if (Character.isISOControl(c) || (c >= 0x2028 && c <= 0x202e)) {
        line.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        line.append(c);
      }
    }
    return line.append(text.length() > LONGEST ? "..." : "").toString();
  }

  /** Says something to whoever runs a command, on standard error and whatever the log's level. */
  static void tell(String words) {
    System.err.println("kombridge: " + escape(words));
  }

  @Override
  public ILoggerFactory getLoggerFactory() {
    return name -> name.startsWith("kombridge") ? own : libraries;
  }

  @Override
  public IMarkerFactory getMarkerFactory() {
    return markers;
  }

  @Override
  public MDCAdapter getMDCAdapter() {
    return context;
  }

  @Override
  public String getRequestedApiVersion() {
    return "2.0.99";
  }

  @Override
  public void initialize() {}

  private static final class Lines extends LegacyAbstractLogger {
    /**
     * Libraries warn of every client that hangs up, and at lower levels they print whole dialogues.
     */
    private final boolean errorsOnly;

    Lines(boolean errorsOnly) {
      this.errorsOnly = errorsOnly;
    }

    private boolean shows(Level level) {
      return !errorsOnly && level.toInt() >= threshold.toInt();
    }

    @Override
    public boolean isTraceEnabled() {
      return false;
    }

    @Override
    public boolean isDebugEnabled() {
      return shows(Level.DEBUG);
    }

    @Override
    public boolean isInfoEnabled() {
      return shows(Level.INFO);
    }

    @Override
    public boolean isWarnEnabled() {
      return shows(Level.WARN);
    }

    @Override
    public boolean isErrorEnabled() {
      return true;
    }

    @Override
    protected @Nullable String getFullyQualifiedCallerName() {
      return null;
    }

    @Override
    protected void handleNormalizedLoggingCall(
        Level level,
        @Nullable Marker marker,
        String pattern,
        Object @Nullable [] arguments,
        @Nullable Throwable failure) {
      StringBuilder lines =
          new StringBuilder(TIMED ? Instant.now().truncatedTo(ChronoUnit.MILLIS) + " " : "")
              .append(level)
              .append(' ')
              .append(escape(Names.in(MessageFormatter.basicArrayFormat(pattern, arguments))))
              .append('\n');
      Throwable cause = failure;
      for (int depth = 0; cause != null && depth < 5; depth++, cause = cause.getCause()) {
        lines.append("  ").append(escape(cause.toString())).append('\n');
        Stream.of(cause.getStackTrace())
            .limit(15)
            .forEach(frame -> lines.append("    at ").append(frame).append('\n'));
      }
      OUT.writeBytes(lines.toString().getBytes(UTF_8));
    }
  }
}
