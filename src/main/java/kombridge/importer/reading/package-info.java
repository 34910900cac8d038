/** Parses a stored mail, names it, and undoes what its list did to it. */
@API(status = INTERNAL)
@NullMarked
package kombridge.importer.reading;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
