/** Makes a mail say what is new in it. Nothing here touches the server or the store. */
@API(status = API.Status.INTERNAL)
@NullMarked
package kombridge.tidy;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
