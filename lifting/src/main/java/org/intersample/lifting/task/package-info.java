/** The tasks of a digital controller, and a run of their loop in time. */
@NullMarked
package org.intersample.lifting.task;

import org.jspecify.annotations.NullMarked;
