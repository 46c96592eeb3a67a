/** A digital controller as files for other programs, and as C code whose rounding has been checked. */
@NullMarked
package org.intersample.io.export;

import org.jspecify.annotations.NullMarked;
