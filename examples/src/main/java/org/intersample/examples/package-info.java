/** Runners that reproduce the papers' examples. Each prints its report and, given a folder, saves it there with its plots. */
@NullMarked
package org.intersample.examples;

import org.jspecify.annotations.NullMarked;
