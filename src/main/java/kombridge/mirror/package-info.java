/**
 * Life as a member of an outside list: its addresses, its own notices, what it does to posts, and
 * joining and leaving it. It knows Mailman 2 and 3, mlmmj, Sympa, ezmlm and Google Groups.
 */
@API(status = API.Status.INTERNAL)
@NullMarked
package kombridge.mirror;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
