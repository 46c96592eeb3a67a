package org.intersample.core.lti.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.intersample.core.lti.Models.tf;

import org.junit.jupiter.api.Test;

class RealizationsTest {
    @Test
    void deadTimeAndDerivativeAreNeverDroppedSilently() {
        assertThatThrownBy(() -> Realizations.of(tf("exp(-s)/(s+1)"))).hasMessageContaining("dead time");
        assertThatThrownBy(() -> Realizations.of(tf("1 + s"))).hasMessageContaining("derivative");
        assertThat(Realizations.undelayed(tf("exp(-s)/(s+1)"))).isEqualTo(Realizations.of(tf("1/(s+1)")));
    }
}
