/** Runs a design's exported arithmetic against its continuous plant, with limits, converters, noise and jitter. Start at {@link org.intersample.io.bench.Bench}. */
@NullMarked
package org.intersample.io.bench;

import org.jspecify.annotations.NullMarked;
