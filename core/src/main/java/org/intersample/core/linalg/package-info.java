/** Immutable real and complex matrices. */
@NullMarked
package org.intersample.core.linalg;

import org.jspecify.annotations.NullMarked;
