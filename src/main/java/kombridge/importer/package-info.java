/**
 * Mail to texts. {@link kombridge.importer.Intake} stores what every way in brings, {@link
 * kombridge.importer.Planner} lays a mail out as texts, and {@link kombridge.importer.Poster}
 * creates each of them exactly once.
 */
@NullMarked
package kombridge.importer;

import org.jspecify.annotations.NullMarked;
