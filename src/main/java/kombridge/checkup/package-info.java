/** What {@code kombridge check} tries: this machine, the LysKOM server and the mail servers. */
@API(status = API.Status.INTERNAL)
@NullMarked
package kombridge.checkup;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
