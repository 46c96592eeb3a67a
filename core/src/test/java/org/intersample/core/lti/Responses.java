package org.intersample.core.lti;

import static org.assertj.core.api.Assertions.assertThat;

/** Compares models by their frequency responses, which do not depend on the choice of states. */
final class Responses {
    private Responses() {}

    static void assertSameResponse(Model<?> got, Model<?> want) {
        for (double frequency : new double[] {0.03, 0.7, 2.9}) {
            assertThat(got.response(frequency).minus(want.response(frequency)).norm2())
                    .isLessThan(1e-11 * want.gain(frequency));
        }
    }
}
