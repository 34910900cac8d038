/**
 * The running gateway, and the one place where its parts are wired together. {@link
 * kombridge.daemon.Daemon} runs them all, and {@link kombridge.daemon.LocalImport} runs the import
 * alone, for a command.
 */
@NullMarked
package kombridge.daemon;

import org.jspecify.annotations.NullMarked;
