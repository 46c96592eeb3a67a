/** The exact inverse in continuous time, which gives the multirate methods their desired state. */
@NullMarked
package org.intersample.core.inversion.internal.continuous;

import org.jspecify.annotations.NullMarked;
