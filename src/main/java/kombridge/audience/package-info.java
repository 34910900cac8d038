/**
 * Who may read what. Every rule on the audience of a text or a mail is here, as a function of
 * values; the importer, the exporter and the lists look the values up and carry the result out.
 */
@API(status = API.Status.INTERNAL)
@NullMarked
package kombridge.audience;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
