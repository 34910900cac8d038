/**
 * The ways in over SMTP, LMTP and the Unix socket. They speak their protocols and decide nothing.
 */
@NullMarked
package kombridge.smtp;

import org.jspecify.annotations.NullMarked;
