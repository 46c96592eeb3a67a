/** Digital controllers whose closed loop is nearest to an analog one. Start at {@link org.intersample.redesign.Redesign#of}. */
@NullMarked
package org.intersample.redesign;

import org.jspecify.annotations.NullMarked;
