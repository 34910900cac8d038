package kombridge.config;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/** Who gets a reply to an exported text that was sent to the gateway and not to the list. */
@API(status = INTERNAL)
public enum OffList {
  CONFERENCE,
  AUTHOR
}
