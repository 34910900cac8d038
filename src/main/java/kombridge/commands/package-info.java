/** Commands that people send to the gateway in LysKOM. This only parses and puts into words. */
@API(status = API.Status.INTERNAL)
@NullMarked
package kombridge.commands;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
