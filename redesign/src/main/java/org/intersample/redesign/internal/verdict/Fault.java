package org.intersample.redesign.internal.verdict;

/** A reason not to ship a design, as a sentence that says what would go wrong on the machine. */
public record Fault(Kind kind, String sentence) {
    /** From the gravest to the lightest. */
    public enum Kind {
        UNSTABLE_LOOP("makes the loop unstable"),
        UNSTABLE_CONTROLLER("is itself unstable"),
        LOST_INTEGRATOR("loses an integrator"),
        LOST_RESONATOR("loses a resonator"),
        SLOW_RECOVERY("hardly recovers from a load"),
        NOISE("exceeds the noise limit");

        private final String phrase;

        Kind(String phrase) {
            this.phrase = phrase;
        }

        /** What the design does, in a few words that follow its name. */
        public String phrase() {
            return phrase;
        }
    }
}
