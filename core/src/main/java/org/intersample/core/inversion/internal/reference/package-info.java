/** References as piecewise polynomials. */
@NullMarked
package org.intersample.core.inversion.internal.reference;

import org.jspecify.annotations.NullMarked;
