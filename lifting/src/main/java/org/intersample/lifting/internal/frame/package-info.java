/** A plant and its tasks over one frame: stability, harmonics, norm, margins and simulation. One period is a frame of one tick. */
@NullMarked
package org.intersample.lifting.internal.frame;

import org.jspecify.annotations.NullMarked;
