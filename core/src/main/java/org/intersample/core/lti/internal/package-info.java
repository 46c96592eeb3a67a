/** Access to models for Intersample's other modules. Not public API: it may change in any release. */
@NullMarked
package org.intersample.core.lti.internal;

import org.jspecify.annotations.NullMarked;
