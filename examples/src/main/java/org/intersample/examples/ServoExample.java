package org.intersample.examples;

import static org.intersample.core.lti.Models.tf;

import org.intersample.io.report.Report;
import org.intersample.io.result.Results;
import org.intersample.redesign.Redesign;

/** A lead-compensated servo, as given in K. Polyakov's DirectSD manual, at a period where Tustin's controller is unstable. */
public final class ServoExample {
    private ServoExample() {}

    public static void main(String[] arguments) {
        Runners.run("servo", ServoExample::report, arguments);
    }

    public static Report report() {
        Redesign problem = Redesign.of(tf("10/(s(s+1))"), tf("(0.416s+1)/(0.139s+1)"))
                .period(0.42)
                .withTaps(8);
        return Results.redesign(problem, problem.compare(), problem.equalCosts())
                .report();
    }
}
