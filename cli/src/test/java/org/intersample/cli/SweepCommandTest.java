package org.intersample.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.intersample.io.internal.Section;
import org.junit.jupiter.api.Test;

class SweepCommandTest extends CommandFixture {
    @Test
    void sweepMeetsAGivenError() throws IOException {
        Section result = json(
                "sweep",
                SERVO,
                "--method",
                "tustin,low-order",
                "--values",
                "50ms,0.1,0.2",
                "--max-error",
                "1",
                "--out",
                folder.resolve("out").toString());
        assertThat(result.sections("points")).hasSize(6);
        assertThat(result.sections("slowest").get(0).section("error").number("upper"))
                .isBetween(0.97, 1.0);
        assertThat(result.section("cheapest").text("method")).isEqualTo("low-order");
        assertThat(folder.resolve("out/sweep/cheapest.c")).exists();
    }

    @Test
    void degradationBelowOneIsExplained() throws IOException {
        assertThat(on("sweep", SERVO, "--method", "tustin", "--values", "0.1,0.2", "--max-degradation", "0.5")
                        .out()
                        .replace('\n', ' '))
                .contains("the analog loop itself has a degradation of 1");
    }

    @Test
    void sweepFindsTheSlowestPeriodForADegradation() throws IOException {
        Section result = json(
                "sweep", SERVO, "--method", "tustin,tuned", "--values", "0.05,0.1,0.2,0.4", "--max-degradation", "1.4");
        List<Section> slowest = result.sections("slowest");
        assertThat(slowest)
                .allSatisfy(point -> assertThat(point.number("degradation")).isBetween(1.39, 1.4));
        assertThat(slowest.get(1).number("period"))
                .isGreaterThan(1.5 * slowest.get(0).number("period"));
        assertThat(result.section("cheapest").text("method")).isEqualTo("tuned");
    }

    @Test
    void sweepOverNoiseShowsTheTrade() throws IOException {
        List<Section> points = json(
                        "sweep", example("buck"), "--over", "noise", "--values", "1.2,2", "--method", "tuned")
                .sections("points");
        assertThat(points).extracting(point -> point.number("noise_limit")).containsExactly(1.2, 2.0);
        assertThat(points.get(0).number("noise_ratio")).isLessThan(1.2002);
        assertThat(points.get(1).number("degradation"))
                .isLessThan(0.95 * points.get(0).number("degradation"));
        assertThat(on("sweep", example("buck"), "--over", "noise", "--values", "1,x")
                        .err())
                .contains("--values", "not all numbers");
    }
}
