package org.intersample.core;

/** The largest sizes that are accepted. Larger input is refused before any work starts. They are methods so that a later release can raise them for programs already compiled. */
public final class Limits {
    private Limits() {}

    /** States of one continuous model. */
    public static int order() {
        return 1000;
    }

    /** Degree of a polynomial in s, beyond which coefficients no longer determine the roots. */
    public static int degree() {
        return 100;
    }

    /** Inputs, and also outputs, of a plant or controller. */
    public static int channels() {
        return 32;
    }

    /** Taps of a designed FIR controller, times its inputs and outputs. */
    public static int taps() {
        return 2048;
    }

    /** Whole sample periods of delay in a loop. */
    public static int delaySamples() {
        return 1000;
    }

    /** The upsampling factor N of a fast-sampling approximant. */
    public static int upsampling() {
        return 256;
    }

    /** Samples of a simulation or an inversion. */
    public static int samples() {
        return 10_000_000;
    }
}
