package org.intersample.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FlagsTest extends CommandFixture {
    @ParameterizedTest
    @ValueSource(strings = {"--precision=float", "--limits=-1,1", "--input-range=2"})
    void exportFlagsWithoutOutAreWarnedOf(String flag) throws IOException {
        Run run = on("discretize", SERVO, flag);
        assertThat(run.status()).isZero();
        assertThat(run.err()).contains(flag.substring(0, flag.indexOf('=')) + " has no effect without --out");
    }

    @Test
    void exportFlagsWithOutAreNot() throws IOException {
        Run run = on("discretize", SERVO, "--precision=float", "--out=" + folder.resolve("out"));
        assertThat(run.status()).isZero();
        assertThat(run.err()).doesNotContain("no effect");
    }

    @ParameterizedTest
    @ValueSource(strings = {"redesign", "sweep", "analyze", "synthesize", "discretize", "zeros", "invert"})
    void helpListsTheKeysThatARefusalLists(String command) throws IOException {
        String refusal = on(command, "period: 1\nunheard_of: 1").err().strip();
        assertThat(refusal).contains("the keys here are ");
        String help = run(command, "--help").out().replaceAll("\\s+", " ");
        assertThat(help.replaceFirst(".*Keys of the problem file: ([^.]*).*", "$1")
                        .split(", ", -1))
                .contains(refusal.replaceFirst(".*the keys here are ", "").split(", ", -1));
    }

    @Test
    void theSensitivityLimitIsAFlagToo() throws IOException {
        assertThat(on("redesign", SERVO, "--method=tustin", "--json", "--sensitivity-limit=1.1")
                        .out())
                .isEqualTo(on("redesign", SERVO + "sensitivity_limit: 1.1", "--method=tustin", "--json")
                        .out())
                .isNotEqualTo(on("redesign", SERVO, "--method=tustin", "--json", "--sensitivity-limit=5")
                        .out());
    }

    @Test
    void flagsReadUnitsAsKeysDo() {
        assertThat(Flags.frequency("--prewarp", "50 Hz")).isEqualTo(100 * Math.PI);
        assertThat(Flags.frequency("--prewarp", "2*pi*50")).isEqualTo(100 * Math.PI);
        assertThat(Flags.frequency("--prewarp", "314")).isEqualTo(314);
        assertThat(Flags.period("--period", "1/(20 kHz)")).isEqualTo(5e-5);
    }
}
