/** The optimizers, which know objectives only as blocks. Not public API: it may change in any release. */
@NullMarked
package org.intersample.redesign.internal.solver;

import org.jspecify.annotations.NullMarked;
