/** Announces new texts in the rooms of a Haver chat server. */
@NullMarked
package kombridge.haver;

import org.jspecify.annotations.NullMarked;
