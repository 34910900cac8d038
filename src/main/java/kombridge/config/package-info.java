/** The configuration file, read into validated records. A mistake names its line and its key. */
@NullMarked
package kombridge.config;

import org.jspecify.annotations.NullMarked;
