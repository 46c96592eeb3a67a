/** The checked analog loop, its dead times, and the loop at one period. Not public API: it may change in any release. */
@NullMarked
package org.intersample.redesign.internal.loop;

import org.jspecify.annotations.NullMarked;
