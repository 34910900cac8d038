/**
 * A typed client for LysKOM's Protocol A, edition 11.1, that needs the JDK alone.
 *
 * <p>{@link kombridge.kom.Calls} describes calls, a {@link kombridge.kom.Connection} carries them,
 * and a {@link kombridge.kom.Link} replaces a connection that breaks.
 */
@NullMarked
package kombridge.kom;

import org.jspecify.annotations.NullMarked;
