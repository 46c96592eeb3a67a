/** The sums by which code computes a controller. A model's count of multiplications and its exported code both come from here. */
@NullMarked
package org.intersample.core.structure.internal;

import org.jspecify.annotations.NullMarked;
