/** Finds a mail's parent, its ancestors and the replies that came before it. */
@API(status = INTERNAL)
@NullMarked
package kombridge.importer.threads;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
