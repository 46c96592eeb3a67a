/** The step functions of a lone controller or of a diagram's tasks: how they are wired, rounded and run. No C is written here. */
@NullMarked
package org.intersample.io.export.internal.routine;

import org.jspecify.annotations.NullMarked;
