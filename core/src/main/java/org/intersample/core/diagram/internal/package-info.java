/** Compiles equations and their dead times to one model. Nothing here is sampled. */
@NullMarked
package org.intersample.core.diagram.internal;

import org.jspecify.annotations.NullMarked;
