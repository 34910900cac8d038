package kombridge.config;

/** A password, which no log line or message can print by accident. */
public record Secret(String value) {
  @Override
  public String toString() {
    return "(secret)";
  }
}
