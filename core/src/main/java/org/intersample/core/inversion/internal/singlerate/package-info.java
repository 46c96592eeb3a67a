/** Causal, stable and approximate inverses of a scalar hold model, which see only the samples of the reference. */
@NullMarked
package org.intersample.core.inversion.internal.singlerate;

import org.jspecify.annotations.NullMarked;
