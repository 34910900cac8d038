package kombridge.mime;

import java.io.IOException;

/** A mail is past one of the {@link MailLimits}. The message names the limit. */
public final class LimitException extends IOException {
  private final boolean looping;

  LimitException(String message, boolean looping) {
    super(message);
    this.looping = looping;
  }

  /** Whether the mail has passed too many servers, rather than being too large or too intricate. */
  public boolean looping() {
    return looping;
  }
}
