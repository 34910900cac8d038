/** Whose fault it is when mail does not arrive, and what its receiver says when it is unwanted. */
@API(status = API.Status.INTERNAL)
@NullMarked
package kombridge.blame;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
