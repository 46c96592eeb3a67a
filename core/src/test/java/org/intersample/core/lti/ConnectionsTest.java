package org.intersample.core.lti;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.intersample.core.lti.Models.ss;
import static org.intersample.core.lti.Models.tf;
import static org.intersample.core.lti.Responses.assertSameResponse;

import org.intersample.core.linalg.Matrix;
import org.junit.jupiter.api.Test;

class ConnectionsTest {

    @Test
    void connectionsEqualTheirFormulas() {
        ContinuousModel plant = tf("10/(s(s+1))");
        ContinuousModel pid = tf("1 + 2/s + 0.5s");
        assertSameResponse(plant.feedback(), tf("10/(s^2+s+10)"));
        assertSameResponse(tf("(s+2)/(s+1)").feedback(tf("3")), tf("(s+2)/(4s+7)"));
        assertSameResponse(pid.then(plant), tf("(5s^2+10s+20)/(s^2(s+1))"));
        assertSameResponse(plant.withDelay(0.2).then(pid), tf("exp(-0.2s)(5s^2+10s+20)/(s^2(s+1))"));
        assertSameResponse(plant.minus(tf("1/s")), tf("(9-s)/(s(s+1))"));
        assertSameResponse(plant.withDelay(0.3).pade(8), plant.withDelay(0.3));
        assertSameResponse(pid.withDerivativeFilter(0.1), tf("1 + 2/s + 0.5s/(0.1s+1)"));
    }

    @Test
    void mismatchesAreRefused() {
        assertThatThrownBy(() -> tf("1/z", 0.1).then(tf("1/z", 0.2))).hasMessageContaining("same period");
        assertThatThrownBy(() -> ss(Matrix.identity(2), Matrix.column(1), Matrix.row(1, 0), Matrix.row(0)))
                .hasMessageContaining("B is 1x1");
    }
}
