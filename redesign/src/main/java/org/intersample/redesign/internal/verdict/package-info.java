/** The figures and faults of a design on every plant, the ranking of designs, and the advice. Not public API: it may change in any release. */
@NullMarked
package org.intersample.redesign.internal.verdict;

import org.jspecify.annotations.NullMarked;
