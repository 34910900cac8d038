/** Brings the store in line with the server after a broken connection or a crash of lyskomd. */
@API(status = INTERNAL)
@NullMarked
package kombridge.importer.recovery;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
