/**
 * What follows from a mail to a hosted list, once it is stored: it is passed on, a supervisor is
 * asked about it, or its request is acted on.
 */
@NullMarked
package kombridge.lists;

import org.jspecify.annotations.NullMarked;
