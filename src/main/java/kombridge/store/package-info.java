/**
 * All that outlives the process, and all SQL. A method that changes something has made it durable
 * when it returns, or joins the transaction that {@link kombridge.store.Store#atomically} has open.
 */
@NullMarked
package kombridge.store;

import org.jspecify.annotations.NullMarked;
