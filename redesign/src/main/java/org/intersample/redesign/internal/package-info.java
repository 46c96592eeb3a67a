/** The optimizers behind the designs. Not public API: it may change in any release. */
@NullMarked
package org.intersample.redesign.internal;

import org.jspecify.annotations.NullMarked;
