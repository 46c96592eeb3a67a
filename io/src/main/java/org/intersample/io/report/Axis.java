package org.intersample.io.report;

import java.util.Optional;
import org.intersample.core.BadInputException;
import org.intersample.core.Bounds;
import org.intersample.core.internal.Checks;

/** One axis of a plot, with the range that its user chose, if any. */
record Axis(String label, boolean logarithmic, Optional<Bounds> range) {
    Axis(String label) {
        this(label, false, Optional.empty());
    }

    Axis asLogarithmic() {
        return new Axis(label, true, range).checked();
    }

    Axis between(double low, double high) {
        Checks.finite("the range of '" + label + "'", low, high);
        return new Axis(label, logarithmic, Optional.of(new Bounds(low, high))).checked();
    }

    boolean shows(double value) {
        return Double.isFinite(value) && (value > 0 || !logarithmic);
    }

    private Axis checked() {
        if (range.isPresent()
                && !(shows(range.get().lower())
                        && range.get().lower() < range.get().upper())) {
            throw new BadInputException("the range of '" + label + "' is " + range.get()
                    + "; give the lower end first, and above 0 on a log axis");
        }
        return this;
    }
}
