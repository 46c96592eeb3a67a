package org.intersample.io.internal.script.value;

import org.intersample.io.internal.script.value.Datum.Fields;
import org.intersample.io.internal.script.value.Datum.Items;
import org.intersample.io.internal.script.value.Datum.Text;

/**
 * The work that one script may cause, in steps. A step is one operation on scalars; large arrays and models count for more. Work past
 * the soft limits is left unknown, so that a long simulation does not keep the models around it from being read.
 */
public final class Budget {
    public static final int LOOP_STEPS = 100_000;
    public static final int SOFT_STEPS = 1_000_000;
    public static final int HARD_STEPS = 3_000_000;
    /** Calls, brackets and operators inside each other. */
    public static final int DEPTH = 200;

    private static final int ENTRIES_PER_STEP = 32;
    private static final int FLOPS_PER_STEP = 1000;
    /** Work up to this is still done past the soft limit. */
    private static final int SMALL = 200;

    /** The end of all evaluation. */
    public static final class Exhausted extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private long steps;

    public long steps() {
        return steps;
    }

    public void step(long count) {
        steps += count;
        if (steps > HARD_STEPS) {
            throw new Exhausted();
        }
    }

    public void entries(long count) {
        spend(count / ENTRIES_PER_STEP);
    }

    void flops(double count) {
        spend((long) (count / FLOPS_PER_STEP));
    }

    /** For an eigenvalue problem or the like of this size. */
    void cubic(int side) {
        flops(10.0 * side * side * side);
    }

    /** For a pass over a value. */
    public void touch(Datum value) {
        if (value instanceof Numeric numbers) {
            entries(numbers.size());
        } else if (value instanceof Items list) {
            entries(4L * list.items().size());
        } else if (value instanceof Fields struct) {
            entries(8L * struct.fields().size());
        } else if (value instanceof Text text) {
            entries(text.text().length() / 4);
        } else if (value instanceof LinearModel model) {
            spend(10L * model.inputs() * model.outputs() + (long) model.order() * model.order() / ENTRIES_PER_STEP);
        }
    }

    private void spend(long count) {
        if (count > SMALL && steps + count > SOFT_STEPS) {
            throw new NotEvaluated("this would take the script past the limit of " + SOFT_STEPS + " steps");
        }
        step(count);
    }
}
