/**
 * Bytes to an immutable {@link kombridge.mime.Mail} and a {@link kombridge.mime.Letter} to bytes.
 * Every repair of real mail is made here.
 */
@NullMarked
package kombridge.mime;

import org.jspecify.annotations.NullMarked;
