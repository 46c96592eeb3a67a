package org.intersample.redesign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.intersample.core.lti.Models.tf;

import org.intersample.core.Bounds;
import org.junit.jupiter.api.Test;

class LongFirTest {
    /** The time constant is 200 periods, so each tap counts. 255 taps take dense factors and the Riccati equation, and 256 neither. */
    @Test
    void structuredDesignContinuesTheDenseOnes() {
        Redesign problem =
                Redesign.of(tf("1/(s+1)^2"), tf("4(s+1)/(10s+1)")).period(0.05).withUpsampling(2);
        Design design = problem.firFirstOrder(256);
        Bounds found = design.objective().orElseThrow();
        Bounds shorter = problem.firFirstOrder(255).objective().orElseThrow();
        assertThat(found.upper()).isBetween(found.lower(), found.lower() * (1 + 1.2e-4));
        // The error is mostly the cut tail, which one more tap shortens by 1/200.
        assertThat(found.upper() / shorter.upper()).isBetween(0.99, 0.998);
    }
}
