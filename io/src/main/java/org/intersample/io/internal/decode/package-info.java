/** Turns the bytes of each file format into one tree of values, within fixed limits. Not API. */
@NullMarked
package org.intersample.io.internal.decode;

import org.jspecify.annotations.NullMarked;
