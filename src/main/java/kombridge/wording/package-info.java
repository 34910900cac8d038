/** All that the gateway says to its users, with one file for each language. */
@API(status = API.Status.INTERNAL)
@NullMarked
package kombridge.wording;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
