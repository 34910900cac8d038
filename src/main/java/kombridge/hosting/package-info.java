/**
 * The operations on a hosted list, which every way in calls: each takes an {@link
 * kombridge.hosting.Asker}, makes every check, logs what it did, and returns a {@link
 * kombridge.hosting.Result}.
 */
@API(status = API.Status.INTERNAL)
@NullMarked
package kombridge.hosting;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
