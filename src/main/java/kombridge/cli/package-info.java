/** The commands and their exit statuses: what they take, and what they print. */
@NullMarked
package kombridge.cli;

import org.jspecify.annotations.NullMarked;
