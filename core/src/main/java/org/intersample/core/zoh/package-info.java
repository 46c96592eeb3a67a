/** Discretization, and the zeros that sampling gives a plant. */
@NullMarked
package org.intersample.core.zoh;

import org.jspecify.annotations.NullMarked;
