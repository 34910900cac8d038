/**
 * Texts to mail. {@link kombridge.exporter.Follower} finds new texts, {@link
 * kombridge.exporter.Composer} makes a mail of each, and {@link kombridge.exporter.Courier} hands
 * the outbox to the relay.
 */
@NullMarked
package kombridge.exporter;

import org.jspecify.annotations.NullMarked;
