/** Reads the frequency responses that analysers and circuit simulators export, and fits plants to them. */
@NullMarked
package org.intersample.io.internal.measured;

import org.jspecify.annotations.NullMarked;
