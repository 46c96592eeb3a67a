/** Feedforward inputs that make a sampled plant follow a reference, between the samples too. Start at {@link org.intersample.core.inversion.Inversion}. */
@NullMarked
package org.intersample.core.inversion;

import org.jspecify.annotations.NullMarked;
