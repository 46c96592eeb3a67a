/** Multirate inversion, its splits with stable inversion, and both for plants with several inputs. */
@NullMarked
package org.intersample.core.inversion.internal.multirate;

import org.jspecify.annotations.NullMarked;
