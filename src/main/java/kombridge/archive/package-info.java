/** Archives of old mail: finding the mails in files and folders, and importing them in bulk. */
@NullMarked
package kombridge.archive;

import org.jspecify.annotations.NullMarked;
