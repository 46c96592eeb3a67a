/** The syntax of Python, and the functions of NumPy, SciPy and python-control. */
@NullMarked
package org.intersample.io.internal.script.python;

import org.jspecify.annotations.NullMarked;
