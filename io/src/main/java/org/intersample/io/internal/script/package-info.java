/**
 * Evaluates the part of MATLAB, Octave and Python that builds models, without running anything. Parsers make {@code Statement}s, an
 * {@code Interpreter} for each language follows them, and what it cannot follow becomes an unknown value that remembers its line.
 */
@NullMarked
package org.intersample.io.internal.script;

import org.jspecify.annotations.NullMarked;
