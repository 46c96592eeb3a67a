package org.intersample.redesign;

import static org.intersample.core.lti.Models.ss;
import static org.intersample.core.lti.Models.tf;

import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;

/** The servo is from K. Polyakov's DirectSD manual, and the motor from the Control Tutorials for MATLAB and Simulink. */
final class Problems {
    private Problems() {}

    static Redesign servo(double period) {
        return Redesign.of(tf("10/(s(s+1))"), tf("(0.416s+1)/(0.139s+1)"))
                .withWeight(tf("6.7/(s+0.067)"))
                .period(period)
                .withGainLimit(12)
                .withTaps(8);
    }

    static Redesign motor() {
        return Redesign.of(
                        tf("0.0274/(8.8781e-12s^3 + 1.2913609646175e-5s^2 + 0.0007647908s)"),
                        tf("(0.1605s^2 + 21.25s + 500)/(s(0.0005s + 1))"))
                .withWeight(tf("490/(s+4.9)"))
                .period(0.003)
                .withGainLimit(1200)
                .withTaps(8);
    }

    /** Two coupled lags, one of them unstable, under PI control. */
    static Redesign coupled() {
        ContinuousModel plant = ss(
                Matrix.of(new double[][] {{0.5, 1}, {-0.4, -2}}),
                Matrix.of(new double[][] {{1, 0.3}, {-0.2, 2}}),
                Matrix.identity(2),
                Matrix.zeros(2, 2));
        return Redesign.of(plant, tf("4 + 3/s").append(tf("2 + 4/s")))
                .period(0.15)
                .withTaps(2);
    }
}
