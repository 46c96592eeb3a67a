/** The {@code intersample} command. Its commands, flags and JSON fields are promised; its classes are not API. */
@NullMarked
package org.intersample.cli;

import org.jspecify.annotations.NullMarked;
