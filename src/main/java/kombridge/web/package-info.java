/** The two HTTP listeners: a public one for the pages and the files, and one for monitoring. */
@NullMarked
package kombridge.web;

import org.jspecify.annotations.NullMarked;
