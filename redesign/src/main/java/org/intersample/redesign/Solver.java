package org.intersample.redesign;

import java.util.Locale;

/** The solvers of the first-order FIR problem. Each gives a lower and an upper bound on its optimum. */
public enum Solver {
    /** A barrier method on one small LMI for each frequency. The default, and the fastest. */
    LMI,
    /** A level method on linear cuts. */
    CUTTING_PLANE,
    /** One bounded-real LMI, for small problems with one input and one output. It needs JOptimizer on the class path. */
    KYP;

    /** The name in commands, such as {@code cutting-plane}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
