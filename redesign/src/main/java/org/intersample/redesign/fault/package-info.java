/** The reasons not to ship a design. */
@NullMarked
package org.intersample.redesign.fault;

import org.jspecify.annotations.NullMarked;
