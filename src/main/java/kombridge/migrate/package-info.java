/** Takes over subscribers from elsewhere: a roster in a file, or komexportmail's database. */
@NullMarked
package kombridge.migrate;

import org.jspecify.annotations.NullMarked;
