/** Takes mail in batches, creates its texts and records the outcome. */
@API(status = INTERNAL)
@NullMarked
package kombridge.importer.posting;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
