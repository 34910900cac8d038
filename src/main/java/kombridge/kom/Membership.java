package kombridge.kom;

import java.time.Instant;

/**
 * A person's membership in a conference. Accepting an invitation changes neither who added the
 * person nor when.
 */
public record Membership(ConfNo addedBy, Instant added, boolean active) {}
