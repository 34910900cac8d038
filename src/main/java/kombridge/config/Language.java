package kombridge.config;

/** The language of what the gateway says to LysKOM users and to subscribers. */
public enum Language {
  EN,
  SV
}
