package kombridge.config;

/** How much of the commented text an exported comment quotes. */
public enum Citation {
  NONE,
  /** All but what that text itself quotes. */
  SOME,
  ALL
}
