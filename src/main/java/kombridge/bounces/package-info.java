/**
 * What comes back about mail that has left: refusals, bounces, complaints and a mirrored list's
 * notices.
 */
@API(status = API.Status.INTERNAL)
@NullMarked
package kombridge.bounces;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
