/**
 * All that outlives the process, and all SQL. A method that changes something has made it durable
 * when it returns, or joins the transaction that {@link kombridge.store.Store#atomically} has open.
 *
 * <p>Two habits in the SQL steer SQLite's planner. A query repeats the condition of a partial
 * index, since the index is not used otherwise. A plus sign before a column, as in {@code +state},
 * keeps the planner from using an index on that column.
 */
@NullMarked
package kombridge.store;

import org.jspecify.annotations.NullMarked;
