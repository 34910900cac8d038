/** Sends the posts that have gathered for a hosted list's subscribers, as MIME digests. */
@NullMarked
package kombridge.digest;

import org.jspecify.annotations.NullMarked;
