/** Models fitted to measured frequency responses. Start at {@link org.intersample.core.fit.Fitting}. */
@NullMarked
package org.intersample.core.fit;

import org.jspecify.annotations.NullMarked;
