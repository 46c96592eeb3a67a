/** The syntax and the functions of MATLAB and Octave. */
@NullMarked
package org.intersample.io.internal.script.matlab;

import org.jspecify.annotations.NullMarked;
