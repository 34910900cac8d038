/** Mail to the addresses that a writer chooses: personal mail, and replies to all. */
@API(status = API.Status.INTERNAL)
@NullMarked
package kombridge.personal;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
