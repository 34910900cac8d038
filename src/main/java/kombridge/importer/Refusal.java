package kombridge.importer;

import java.io.IOException;
import kombridge.importer.lookup.Unwritable;
import kombridge.mime.Plain;
import kombridge.store.StoreException;
import org.slf4j.LoggerFactory;

/** A mail or a recipient is not taken. Every listener answers from this one table. */
public final class Refusal extends IOException {
  /** A cause, with its SMTP reply, its enhanced status and its exit status from sysexits.h. */
  public enum Kind {
    NO_SUCH_RECIPIENT(550, "5.1.1", 67),
    OTHER_DOMAIN(550, "5.7.1", 67),
    TAKES_NO_MAIL(550, "5.2.1", 77),
    MOVED(551, "5.1.6", 77),
    TOO_MANY_RECIPIENTS(452, "4.5.3", 64),
    TOO_LARGE(552, "5.3.4", 65),
    TOO_INTRICATE(554, "5.6.0", 65),
    LOOPING(554, "5.4.6", 65),
    EMPTY(554, "5.6.0", 65),
    SERVER_DOWN(451, "4.4.1", 75),
    CANNOT_STORE(452, "4.3.1", 75),
    INTERNAL(451, "4.3.0", 75);

    private final int code;
    private final String status;
    private final int exit;

    Kind(int code, String status, int exit) {
      this.code = code;
      this.status = status;
      this.exit = exit;
    }
  }

  private final Kind kind;

  Refusal(Kind kind, String words) {
    super(words);
    this.kind = kind;
  }

  /** The answer to a failure that is not the sender's fault. Its details are for the log alone. */
  public static Refusal of(Throwable failure) {
    if (failure instanceof StoreException) {
      LoggerFactory.getLogger(Refusal.class)
          .error(
              "an incoming mail is refused for now, because it cannot be stored: {}",
              failure.getMessage());
      return new Refusal(Kind.CANNOT_STORE, "the mail cannot be stored now; try again later");
    }
    LoggerFactory.getLogger(Refusal.class)
        .error("an incoming mail is refused for now, because of an internal error", failure);
    return new Refusal(Kind.INTERNAL, "internal error; try again later");
  }

  /** The answer to a recipient whose conference takes no mail. */
  static Refusal because(Unwritable cause) {
    return switch (cause.kind()) {
      case MISSING -> unknown();
      case REFUSES -> new Refusal(Kind.TAKES_NO_MAIL, cause.words());
      case MOVED -> new Refusal(Kind.MOVED, cause.words());
    };
  }

  /** The answer to an address that leads nowhere. It must not give a secret conference away. */
  static Refusal unknown() {
    return new Refusal(Kind.NO_SUCH_RECIPIENT, "no such recipient");
  }

  /** The answer to a mail of more than so many bytes. */
  public static Refusal tooLarge(long limit) {
    return new Refusal(Kind.TOO_LARGE, "the mail is over " + limit + " bytes (mail.max-size)");
  }

  /** The same refusal, naming the address that it concerns. */
  Refusal about(String address) {
    return new Refusal(kind, address + ": " + words());
  }

  /** One line of printable ASCII, whatever the words hold. */
  public String smtpReply() {
    return kind.code
        + " "
        + kind.status
        + " "
        + Plain.shorten(words(), 400).replaceAll("[^ -~]", "?");
  }

  public String words() {
    return String.valueOf(getMessage());
  }

  public int exitStatus() {
    return kind.exit;
  }

  public boolean isTemporary() {
    return kind.code < 500;
  }
}
