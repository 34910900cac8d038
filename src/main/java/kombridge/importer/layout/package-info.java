/** Lays a new mail out as texts, as a pure function. */
@API(status = INTERNAL)
@NullMarked
package kombridge.importer.layout;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
