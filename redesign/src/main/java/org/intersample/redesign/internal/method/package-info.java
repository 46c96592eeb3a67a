/** One class for each way to make a digital controller. Not public API: it may change in any release. */
@NullMarked
package org.intersample.redesign.internal.method;

import org.jspecify.annotations.NullMarked;
