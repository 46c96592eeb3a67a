/** What all targets of an export share: names, rounding, anti-windup, and the formats that only hold data. */
@NullMarked
package org.intersample.io.export.internal;

import org.jspecify.annotations.NullMarked;
