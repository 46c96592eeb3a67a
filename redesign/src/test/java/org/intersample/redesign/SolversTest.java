package org.intersample.redesign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.Bounds;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class SolversTest {
    private static Bounds objective(Redesign problem, Solver solver) {
        Bounds bounds = problem.withUpsampling(5)
                .withSolver(solver)
                .design(Method.FIR_FIRST_ORDER)
                .objective()
                .orElseThrow();
        assertThat(bounds.upper()).isBetween(bounds.lower(), bounds.lower() * 1.001);
        return bounds;
    }

    /**
     * The optima were computed in NumPy. To have one again, minimize the largest singular value of G₁ + G₂·K_d·G₃ over the taps on a fine grid, which
     * is a convex problem. {@code benchmarks/run csdp} gets the one for 64 taps from CSDP.
     */
    @ParameterizedTest
    @CsvSource({
        "LMI, 2, 0.43522321",
        "LMI, 64, 0.41744048",
        "CUTTING_PLANE, 2, 0.43522321",
        "CUTTING_PLANE, 64, 0.41744048",
        "KYP, 2, 0.43522321",
        "KYP, 4, 0.41744048"
    })
    void boundsEncloseTheKnownOptimum(Solver solver, int taps, double optimum) {
        Bounds bounds = objective(Problems.servo(0.157).withTaps(taps), solver);
        assertThat(optimum).isBetween(bounds.lower() - 1e-8, bounds.upper());
    }

    static Stream<Redesign> constrained() {
        return Stream.of(
                Problems.servo(0.157).withTaps(4).withGainLimit(2),
                Problems.servo(0.1).withComputationDelay(0.06).withTaps(3).withKeepDcGain(true),
                Problems.motor().withTaps(3),
                Problems.motor().withTaps(3).withKeepDcGain(true),
                Problems.coupled());
    }

    @ParameterizedTest
    @MethodSource("constrained")
    void solversAgree(Redesign problem) {
        List<Bounds> all = Stream.of(Solver.values())
                .filter(solver -> solver != Solver.KYP || problem.errorPlant().controls() == 1)
                .map(solver -> objective(problem, solver))
                .toList();
        assertThat(all.stream().mapToDouble(Bounds::lower).max().orElseThrow())
                .isLessThanOrEqualTo(
                        all.stream().mapToDouble(Bounds::upper).min().orElseThrow());
    }

    @ParameterizedTest
    @EnumSource(names = {"FIR_FIRST_ORDER", "FIR"})
    void gainLimitHoldsAtEveryFrequencyAndIsReported(Method method) {
        Design design = Problems.servo(0.157).withTaps(24).withGainLimit(2).design(method);
        assertThat(design.controller().hinfNorm().lower()).isBetween(1.99, 2 + 1e-8);
        assertThat(design.notes()).anyMatch(note -> note.contains("gain limit"));
    }

    @Test
    void kypRefusesWhatItCannotTake() {
        assertThatThrownBy(() -> Problems.servo(0.157).withSolver(Solver.KYP).firFirstOrder(64))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("solver lmi");
        assertThatThrownBy(() -> Problems.coupled().withSolver(Solver.KYP).firFirstOrder(2))
                .hasMessageContaining("solver lmi");
    }

    /** With enough taps the optimum is Parrott's bound. */
    @ParameterizedTest
    @EnumSource(names = {"LMI", "CUTTING_PLANE"})
    void lowerBoundIsParrottsWhereThatIsTheOptimum(Solver solver) {
        assertThat(objective(Problems.servo(0.157).withTaps(64), solver).lower())
                .isCloseTo(0.41744048, within(1e-7));
    }
}
