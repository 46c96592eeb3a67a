/** What the fit shares with the checks of a loop. */
@NullMarked
package org.intersample.core.fit.internal;

import org.jspecify.annotations.NullMarked;
