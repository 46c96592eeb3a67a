/** Transfer functions as people type them. */
@NullMarked
package org.intersample.core.internal.expression;

import org.jspecify.annotations.NullMarked;
