/** Reports as text and HTML, their tables and plots, and the folder they are saved in. */
@NullMarked
package org.intersample.io.report;

import org.jspecify.annotations.NullMarked;
