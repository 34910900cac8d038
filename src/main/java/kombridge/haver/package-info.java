/** Announces new texts in the rooms of a Haver chat server. */
@API(status = API.Status.INTERNAL)
@NullMarked
package kombridge.haver;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
