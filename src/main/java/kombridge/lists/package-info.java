/**
 * A conference as a mailing list: subscriptions, bounces, moderation, commands by message, and
 * personal mail.
 */
@NullMarked
package kombridge.lists;

import org.jspecify.annotations.NullMarked;
