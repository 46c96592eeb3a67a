/** What every module shares: errors, bounds, limits and progress. */
@NullMarked
package org.intersample.core;

import org.jspecify.annotations.NullMarked;
