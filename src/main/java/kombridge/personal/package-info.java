/** Letters to the gateway's person, sent on as their author's personal mail. */
@API(status = API.Status.INTERNAL)
@NullMarked
package kombridge.personal;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
