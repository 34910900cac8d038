package kombridge.config;

/** The configuration cannot be used. The message has one line for each mistake, and no password. */
public final class ConfigException extends Exception {
  public ConfigException(String message) {
    super(message);
  }
}
