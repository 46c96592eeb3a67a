/** Helpers shared between Intersample's modules. Not public API: it may change in any release. */
@NullMarked
package org.intersample.core.internal;

import org.jspecify.annotations.NullMarked;
