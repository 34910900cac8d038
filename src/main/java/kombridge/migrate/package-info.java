/** Takes over subscribers from elsewhere: a roster in a file, or komexportmail's database. */
@API(status = API.Status.INTERNAL)
@NullMarked
package kombridge.migrate;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
