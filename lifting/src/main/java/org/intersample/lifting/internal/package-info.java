/** The lifted forms that analysis and design share. Not public API: it may change in any release. */
@NullMarked
package org.intersample.lifting.internal;

import org.jspecify.annotations.NullMarked;
