/** What a design minimizes or bounds, each as blocks at a frequency. Not public API: it may change in any release. */
@NullMarked
package org.intersample.redesign.internal.objective;

import org.jspecify.annotations.NullMarked;
