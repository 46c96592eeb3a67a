/** What each command shows and saves: its report, its JSON and its controllers. Start at {@link org.intersample.io.result.Results}. */
@NullMarked
package org.intersample.io.result;

import org.jspecify.annotations.NullMarked;
