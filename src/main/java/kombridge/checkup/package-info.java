/** What {@code kombridge check} tries: this machine, the LysKOM server and the mail servers. */
@NullMarked
package kombridge.checkup;

import org.jspecify.annotations.NullMarked;
