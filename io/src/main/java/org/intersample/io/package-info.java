/** Problem files, model files and references in. */
@NullMarked
package org.intersample.io;

import org.jspecify.annotations.NullMarked;
