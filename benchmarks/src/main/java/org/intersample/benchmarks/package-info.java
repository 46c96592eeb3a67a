/** Speed measurements. Each call starts from the models, so that no cached result carries over. */
@NullMarked
package org.intersample.benchmarks;

import org.jspecify.annotations.NullMarked;
