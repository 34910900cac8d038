/**
 * Life as a member of an outside list: its addresses, its own notices, what it does to posts, and
 * joining and leaving it. What it knows about each list manager is in {@code managers.properties}.
 */
@API(status = API.Status.INTERNAL)
@NullMarked
package kombridge.mirror;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
