/** The commands and their exit statuses, and the one place where the parts are wired together. */
@NullMarked
package kombridge.cli;

import org.jspecify.annotations.NullMarked;
