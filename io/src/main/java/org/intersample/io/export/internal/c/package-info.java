/** Writers of C99. */
@NullMarked
package org.intersample.io.export.internal.c;

import org.jspecify.annotations.NullMarked;
