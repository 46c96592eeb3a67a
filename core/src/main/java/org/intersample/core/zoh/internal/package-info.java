/** Roots of hold models in extended precision. Not API. */
@NullMarked
package org.intersample.core.zoh.internal;

import org.jspecify.annotations.NullMarked;
