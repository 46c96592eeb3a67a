/** What is free in a controller, and what it keeps from the analog one. Not public API: it may change in any release. */
@NullMarked
package org.intersample.redesign.internal.structure;

import org.jspecify.annotations.NullMarked;
