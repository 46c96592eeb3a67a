/** Statements, scopes and control flow, which are the same for both languages. */
@NullMarked
package org.intersample.io.internal.script.flow;

import org.jspecify.annotations.NullMarked;
