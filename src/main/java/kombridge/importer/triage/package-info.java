/** Decides whether a mail is an echo, a duplicate, held or new. */
@API(status = INTERNAL)
@NullMarked
package kombridge.importer.triage;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
