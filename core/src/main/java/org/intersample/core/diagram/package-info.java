/** Loops written as equations between named signals. Start at {@link org.intersample.core.diagram.Diagram}. */
@NullMarked
package org.intersample.core.diagram;

import org.jspecify.annotations.NullMarked;
