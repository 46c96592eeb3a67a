/** The problem that every method takes, the input that each returns, and the simulation that judges it. */
@NullMarked
package org.intersample.core.inversion.internal.problem;

import org.jspecify.annotations.NullMarked;
