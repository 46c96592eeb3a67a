/** The held input with the least error between the samples. */
@NullMarked
package org.intersample.core.inversion.internal.optimal;

import org.jspecify.annotations.NullMarked;
