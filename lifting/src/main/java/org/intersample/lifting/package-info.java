/** The sampled-data loop, with the behaviour between samples included exactly. */
@NullMarked
package org.intersample.lifting;

import org.jspecify.annotations.NullMarked;
