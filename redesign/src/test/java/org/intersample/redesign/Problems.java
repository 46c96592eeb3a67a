package org.intersample.redesign;

import static org.intersample.core.lti.Models.ss;
import static org.intersample.core.lti.Models.tf;

import java.util.List;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.TransferMatrix;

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

    /** A voltage-mode buck converter under a type III compensator. This and the loops below are made from typical values, and are no real device. */
    static AnalogLoop buckLoop() {
        return Redesign.of(
                tf("(6.6e-6s + 13.2)/(5.1935e-10s^2 + 7.46e-6s + 1.12)"),
                tf(
                        new double[] {6.815288673540848e-06, 0.4710389382355723, 7267.224501527388},
                        new double[] {3.9827509293371767e-13, 1.2962619578868206e-06, 1, 0}));
    }

    static Redesign buck() {
        return buckLoop().period(2.5e-6).withComputationDelay(1.25e-6);
    }

    static Redesign quadrotor() {
        return Redesign.of(
                        tf("120/(s(0.035s+1))"),
                        tf(
                                "(0.021643849202823424s^2 + 0.8595700111978446s + 3.0919784575462033)/(s(0.0026525823848649226s + 1))"))
                .withFilter(tf("1/(0.0017683882565766149s+1)"))
                .withFilterInAnalogLoop(true)
                .period(0.004)
                .withComputationDelay(0.002);
    }

    /** A grid inverter with resonators at the fundamental and at the fifth and seventh harmonics. */
    static Redesign resonant() {
        return Redesign.of(
                        tf(new double[] {2.82e-05, 1}, new double[] {7.614e-12, 7.67745e-08, 0.00270283175, 0.1}),
                        tf(
                                new double[] {
                                    9.5,
                                    2500,
                                    70320931.35776167,
                                    14705710557.62314,
                                    120207688790510.67,
                                    18259334114323752.0,
                                    1.1188166740232602e+19
                                },
                                new double[] {1, 0, 7402203.3008170165, 0, 12653440925316.91, 0, 1.17770176212974746e18
                                }))
                .period(1e-4)
                .withComputationDelay(1e-4);
    }

    static Redesign oven() {
        return Redesign.of(tf("1.8exp(-30s)/(300s+1)"), tf("25/9 + 25/(2160s)")).period(30);
    }

    /** The column of Wood and Berry (Chemical Engineering Science 28, 1973), in minutes. */
    static Redesign woodBerry() {
        TransferMatrix column = TransferMatrix.of(List.of(
                List.of(tf("12.8exp(-s)/(16.7s+1)"), tf("-18.9exp(-3s)/(21s+1)")),
                List.of(tf("6.6exp(-7s)/(10.9s+1)"), tf("-19.4exp(-3s)/(14.4s+1)"))));
        return Redesign.of(column, tf("0.375 + 0.375/(8.29s)").append(tf("-0.075 - 0.075/(23.6s)")))
                .period(1)
                .withComputationDelay(0.5);
    }

    static Redesign named(String name) {
        return switch (name) {
            case "buck" -> buck();
            case "quadrotor" -> quadrotor();
            case "resonant" -> resonant();
            case "oven" -> oven();
            case "wood-berry" -> woodBerry();
            case "servo" -> servo(0.314);
            case "motor" -> motor();
            case "coupled" -> coupled();
            default -> throw new IllegalArgumentException(name);
        };
    }
}
