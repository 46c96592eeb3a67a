/** Problem files, models and references, read with the place of every fault. Not API. */
@NullMarked
package org.intersample.io.internal;

import org.jspecify.annotations.NullMarked;
