/** Sends the posts that have gathered for a hosted list's subscribers, as MIME digests. */
@API(status = API.Status.INTERNAL)
@NullMarked
package kombridge.digest;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
