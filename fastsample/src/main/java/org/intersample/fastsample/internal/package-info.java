/** The construction of approximants. Not public API: it may change in any release. */
@NullMarked
package org.intersample.fastsample.internal;

import org.jspecify.annotations.NullMarked;
