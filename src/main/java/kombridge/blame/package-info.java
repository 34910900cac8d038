/** Whose fault it is when mail does not arrive, and what its receiver says when it is unwanted. */
@NullMarked
package kombridge.blame;

import org.jspecify.annotations.NullMarked;
