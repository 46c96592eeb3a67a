package org.intersample.io.export.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import org.intersample.core.internal.Text;

/**
 * One way in which code or a table falls short of the controller.
 *
 * @param clause what goes wrong, in lower case and without a full stop
 * @param grave whether that makes it unfit to use
 */
public record Shortfall(String clause, boolean grave) {
    public static Shortfall mild(String clause) {
        return new Shortfall(clause, false);
    }

    public static Shortfall grave(String clause) {
        return new Shortfall(clause, true);
    }

    public static Optional<Shortfall> firstGrave(List<Shortfall> faults) {
        return faults.stream().filter(Shortfall::grave).findFirst();
    }

    /** A share as a percentage with two digits. */
    public static String percent(double share) {
        return figure(100 * share) + "%";
    }

    /** Two significant digits. */
    public static String figure(double value) {
        return Text.number(
                Double.isFinite(value)
                        ? new BigDecimal(value).round(new MathContext(2)).doubleValue()
                        : value);
    }
}
