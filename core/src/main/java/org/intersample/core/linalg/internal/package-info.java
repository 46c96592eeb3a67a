/** Decompositions and matrix equations. Not public API: it may change in any release. */
@NullMarked
package org.intersample.core.linalg.internal;

import org.jspecify.annotations.NullMarked;
