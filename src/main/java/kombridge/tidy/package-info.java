/** Makes a mail say what is new in it. Nothing here touches the server or the store. */
@NullMarked
package kombridge.tidy;

import org.jspecify.annotations.NullMarked;
