/** The two HTTP listeners: a public one for files and unsubscribing, and one for monitoring. */
@NullMarked
package kombridge.web;

import org.jspecify.annotations.NullMarked;
