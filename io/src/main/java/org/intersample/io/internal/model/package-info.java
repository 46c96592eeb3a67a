/** From the values of a file to models. */
@NullMarked
package org.intersample.io.internal.model;

import org.jspecify.annotations.NullMarked;
