/**
 * Mail to texts. {@link kombridge.importer.Intake} stores what every way in brings, and {@link
 * kombridge.importer.Poster} creates each text exactly once. The steps between them are in the
 * packages below this one, which no other package uses.
 */
@NullMarked
package kombridge.importer;

import org.jspecify.annotations.NullMarked;
