/** A controller in integer arithmetic: its scaling, its bit-exact model, and what rounding does to its signals. */
@NullMarked
package org.intersample.io.export.internal.fixed;

import org.jspecify.annotations.NullMarked;
