package org.intersample.io.bench;

import java.util.List;
import org.intersample.core.internal.Text;

/** Phrases of the bench's sentences. */
final class Words {
    private Words() {}

    /** Such as "a, b and c". */
    static String listed(List<String> items) {
        int last = items.size() - 1;
        return last == 0 ? items.get(0) : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
    }

    static String seconds(double time) {
        return Text.rough(time) + " s";
    }
}
