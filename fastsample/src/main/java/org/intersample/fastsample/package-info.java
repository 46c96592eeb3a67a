/**
 * Fast-sampling approximants of sampled-data loops and the choice of their upsampling factor N (Yamamoto, Anderson and
 * Nagahara, "Approximating sampled-data systems with applications to digital redesign", CDC 2002).
 */
@NullMarked
package org.intersample.fastsample;

import org.jspecify.annotations.NullMarked;
