/** The values of a script, and the arithmetic on numbers and models that MATLAB and Python share. */
@NullMarked
package org.intersample.io.internal.script.value;

import org.jspecify.annotations.NullMarked;
