/** From the entries of a transfer matrix to one state-space model. */
@NullMarked
package org.intersample.io.internal.realization;

import org.jspecify.annotations.NullMarked;
