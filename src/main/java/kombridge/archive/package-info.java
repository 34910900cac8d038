/** Archives of old mail: finding the mails in files and folders, and importing them in bulk. */
@API(status = API.Status.INTERNAL)
@NullMarked
package kombridge.archive;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
