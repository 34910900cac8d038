/** What every step of an import asks the server and the configuration. */
@API(status = INTERNAL)
@NullMarked
package kombridge.importer.lookup;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
