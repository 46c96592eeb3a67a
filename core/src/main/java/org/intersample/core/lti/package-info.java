/** Linear time-invariant models: construction, interconnection, norms and reduction. Start at {@link org.intersample.core.lti.Models}. */
@NullMarked
package org.intersample.core.lti;

import org.jspecify.annotations.NullMarked;
