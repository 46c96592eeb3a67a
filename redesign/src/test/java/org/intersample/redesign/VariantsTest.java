package org.intersample.redesign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.tf;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.intersample.core.lti.ContinuousModel;
import org.junit.jupiter.api.Test;

class VariantsTest {
    private static AnalogLoop oven() {
        return Problems.oven()
                .analogLoop()
                .withVariant("gain +25%", tf("2.25exp(-30s)/(300s+1)"))
                .withVariant("dead time 45 s", tf("1.8exp(-45s)/(300s+1)"))
                .withVariant("lag -20%", tf("1.8exp(-30s)/(240s+1)"));
    }

    /**
     * The figures were computed in NumPy. To have them again, evaluate the ratios of docs/theory.md on a fine grid for each plant, and take the worst.
     * The tuned ones minimize that as in {@link TunedTest}.
     */
    @Test
    void figuresAreTheWorstAndTunedMinimizesThem() {
        Redesign problem = oven().period(30);
        assertThat(problem.tustin().degradation().value()).isCloseTo(1.8212, withinPercentage(0.02));
        assertThat(problem.tustin().peakSensitivity().value()).isCloseTo(3.0757, withinPercentage(0.02));
        assertThat(problem.tuned().degradation().value()).isLessThan(1.4777 * 1.001);
        assertThat(problem.tunedLead().degradation().value()).isLessThan(1.2094 * 1.001);
    }

    @Test
    void eachPlantIsComparedWithItsOwnAnalogLoop() {
        Design design = oven().period(30).tustin();
        Peak alone = Redesign.of(tf("2.25exp(-30s)/(300s+1)"), oven().controller())
                .period(30)
                .tustin()
                .degradation();
        assertThat(design.behaviours().get(1).degradation())
                .isEqualTo(new Peak(alone.value(), alone.frequency(), "gain +25%"));
        assertThat(design.behaviours())
                .filteredOn(plant -> plant.plant().equals(design.degradation().plant()))
                .singleElement()
                .matches(plant -> plant.degradation().equals(design.degradation()));
    }

    @Test
    void instabilityOnOnePlantIsAFaultThatNamesIt() {
        Redesign problem =
                Redesign.of(tf("1/s"), tf("1")).withVariant("strong", tf("3/s")).period(1);
        assertThat(problem.tustin().isStable()).isFalse();
        assertThat(problem.tustin().spectralRadius()).isCloseTo(2, within(1e-12));
        assertThat(problem.tustin().faults()).singleElement().asString().contains("unstable on the plant \"strong\"");
        assertThat(problem.tustin().behaviours().get(0).faults()).noneMatch(fault -> fault.contains("unstable"));
        assertThat(problem.tuned().faults()).isEmpty();
    }

    @Test
    void badVariantsAreRefusedByName() {
        assertThatThrownBy(() ->
                        oven().withVariant("late", tf("1.8exp(-300s)/(300s+1)")).period(30))
                .hasMessageContainingAll("\"late\"", "itself unstable");
        assertThatThrownBy(() -> oven().withVariant("two", tf("1/(s+1)").append(tf("1/(s+1)")))
                        .period(30))
                .hasMessageContainingAll("\"two\"", "2x2");
        assertThatThrownBy(() -> oven().withVariant("lag -20%", tf("1/(s+1)")).period(30))
                .hasMessageContaining("taken");
    }

    private static ContinuousModel lag(Map<String, Double> values) {
        return tf(new double[] {values.get("k")}, new double[] {values.get("T"), 1});
    }

    @Test
    void tolerancesGiveCornersAndPointsInside() {
        AnalogLoop nominal = Redesign.of(tf("1/(s+1)"), tf("2 + 2/s"));
        Design design = nominal.withTolerances(
                        List.of(new Tolerance("k", 0.8, 1.2), new Tolerance("T", 0.7, 1.3)), VariantsTest::lag)
                .period(0.2)
                .tuned();
        assertThat(design.behaviours())
                .filteredOn(Behaviour::isCorner)
                .extracting(Behaviour::plant)
                .containsExactly("k=0.8 T=0.7", "k=0.8 T=1.3", "k=1.2 T=0.7", "k=1.2 T=1.3");
        assertThat(design.behaviours()).filteredOn(Behaviour::isInsideBox).hasSize(16);
        AnalogLoop byHand = nominal;
        for (String plant : List.of("0.8/(0.7s+1)", "0.8/(1.3s+1)", "1.2/(0.7s+1)", "1.2/(1.3s+1)")) {
            byHand = byHand.withVariant(plant, tf(plant));
        }
        assertThat(design.degradation().value())
                .isCloseTo(byHand.period(0.2).tuned().degradation().value(), withinPercentage(0.2));
        assertThat(design.notes()).anyMatch(note -> note.matches("It was tuned on the [2-5] of 21 plants.*"));
    }

    @Test
    void tooManyTolerancesAreRefusedBeforeAnyPlantIsBuilt() {
        List<Tolerance> many = IntStream.range(0, 11)
                .mapToObj(k -> new Tolerance("p" + k, 1, 2))
                .toList();
        assertThatThrownBy(() -> oven().withTolerances(many, VariantsTest::lag)).hasMessageContaining("1024 corners");
    }
}
