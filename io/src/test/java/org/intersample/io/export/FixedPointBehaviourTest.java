package org.intersample.io.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.intersample.core.lti.Models.tf;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.io.export.internal.BumplessStart;
import org.intersample.io.export.internal.CodeModel;
import org.intersample.io.export.internal.FloatingPointModel;
import org.intersample.io.export.internal.FloatingPointProgram;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.fixed.FixedPointDesign;
import org.intersample.io.export.internal.fixed.FixedPointModel;
import org.intersample.io.export.internal.fixed.FixedPointProgram;
import org.intersample.io.report.OutputFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What fixed-point code does as a controller. It runs the Java model, which {@link FixedPointCodeTest} ties to the C. */
class FixedPointBehaviourTest {
    private static final DiscreteModel SLOW_PI = Controllers.tustin("2 + 0.5/s", 0.001);
    private static final DiscreteModel RESONANT = Controllers.tustin("8 + 2000s/(s^2 + (100pi)^2)", 1e-4);
    private static final DiscreteModel LOW_PASS = Controllers.tustin("(200pi)^2/(s^2 + 200pi*s + (200pi)^2)", 1e-4);

    static Stream<Arguments> controllers() {
        return Stream.of(NumberType.Q15, NumberType.Q31)
                .flatMap(type -> Stream.of(
                                Controllers.typeThree(),
                                SLOW_PI,
                                RESONANT,
                                LOW_PASS,
                                Controllers.fir(40),
                                Controllers.tustin("(s+3)(s^2+s+40)/(s+10)^5", 0.01),
                                Controllers.dense(3, 3, 2, 7))
                        .map(controller -> arguments(type, controller)));
    }

    @ParameterizedTest
    @MethodSource("controllers")
    void withinItsLimitsItFollowsTheStateEquations(NumberType type, DiscreteModel controller) {
        double word = Math.scalb(1.0, type.bits());
        double[] counts = IntStream.range(0, 3000)
                .mapToDouble(
                        k -> Math.rint(0.2 * word * (Math.sin(0.004 * k) + Math.sin(0.047 * k) + Math.sin(1.3 * k))))
                .toArray();
        double[] exact = Controllers.simulate(controller, counts);
        double limit = 2 * Arrays.stream(exact).map(Math::abs).max().orElseThrow() / word;
        assertThat(run(design(controller, limit, type), counts))
                .containsExactly(Arrays.stream(exact).map(u -> u / limit).toArray(), within(0.51 + 1e-7 * word));
    }

    /** A state that reached the end of its range would part from the floating-point run, which has no such end. */
    @ParameterizedTest
    @EnumSource(names = {"Q15", "Q31"})
    void atFullScaleTheAntiWindupActsAsInFloatingPoint(NumberType type) {
        for (int seed : IntStream.concat(IntStream.range(0, 30), IntStream.of(81, 104, 307))
                .toArray()) {
            RangedController sample = RangedController.random(seed);
            FixedPointProgram program = sample.program(type);
            CodeModel fixed = new FixedPointModel(program);
            CodeModel floating = new FloatingPointModel(
                    new FloatingPointProgram(
                            NumberType.DOUBLE,
                            program.counted(),
                            program.antiWindup(),
                            BumplessStart.of(program.counted(), NumberType.Q31)),
                    v -> v);
            List<double[]> inputs = FullScale.inputs(type, sample.controller().inputs(), 1800, seed);
            double[] given = new double[sample.controller().outputs()];
            double miss = 0;
            for (int k = 0; k < inputs.size(); k++) {
                if (k == 900) {
                    fixed.start(inputs.get(k), given);
                    floating.start(inputs.get(k), given);
                }
                double[] expected = floating.step(inputs.get(k));
                double[] found = fixed.step(inputs.get(k));
                for (int i = 0; i < found.length; i++) {
                    miss = Math.max(miss, Math.abs(found[i] - expected[i]));
                }
            }
            assertThat(miss).as(sample.name()).isLessThan(1.5);
        }
    }

    /** One count adds 0.0005/3 of an output count in each sample. */
    @ParameterizedTest
    @EnumSource(names = {"Q15", "Q31"})
    void anIntegratorSumsSingleCountsAndLosesNothing(NumberType type) {
        FixedPointDesign design = design(SLOW_PI, 3, type);
        assertThat(design.quantization().deadBand()).isZero();
        double[] u = run(
                design,
                IntStream.range(0, 120_000)
                        .mapToDouble(k -> k < 60_000 ? -1 : 0)
                        .toArray());
        assertThat(Arrays.copyOfRange(u, 60_000, 120_000)).containsOnly(-10);
        double[] noise = new Random(3).ints(5000, -9000, 9000).asDoubleStream().toArray();
        double[] thereAndBack = run(
                design,
                DoubleStream.concat(
                                DoubleStream.concat(
                                        Arrays.stream(noise),
                                        Arrays.stream(noise).map(e -> -e)),
                                DoubleStream.of(0))
                        .toArray());
        assertThat(thereAndBack[10_000]).isZero();
    }

    @ParameterizedTest
    @EnumSource(names = {"Q15", "Q31"})
    void aResonatorRingsOnUnchanged(NumberType type) {
        double[] pulse = new double[200_000];
        pulse[0] = Math.scalb(1.0, type.bits() - 1);
        double[] u = run(design(RESONANT, 5, type), pulse);
        assertThat(Arrays.stream(u, 190_000, 200_000).max().orElseThrow())
                .isCloseTo(Arrays.stream(u, 1, 10_000).max().orElseThrow(), withinPercentage(0.01));
    }

    @Test
    void resonatorsOfSeveralChannelsStayOnTheCircle() {
        DiscreteModel mixed =
                RESONANT.append(RESONANT).then(Models.gain(Matrix.of(new double[][] {{1, 0.4}, {-0.3, 1}}), 1e-4));
        assertThat(design(mixed, 5, NumberType.Q15).deployed().poles())
                .hasSize(4)
                .allSatisfy(pole -> assertThat(pole.abs()).isCloseTo(1, within(1e-14)));
    }

    /** The gain is 1/7.3 in counts, so inputs up to 3 round to 0. */
    @Test
    void theStatedDeadBandIsTheMeasuredOne() {
        FixedPointDesign design = design(LOW_PASS, 7.3, NumberType.Q15);
        assertThat(design.quantization().deadBand()).isEqualTo(3);
        assertThat(run(design, DoubleStream.generate(() -> 3).limit(2000).toArray())[1999])
                .isZero();
        assertThat(run(design, DoubleStream.generate(() -> 4).limit(2000).toArray())[1999])
                .isOne();
    }

    /** With a limit of 0.0004, the states have so much headroom that their rounding shows beside the output's. */
    @ParameterizedTest
    @ValueSource(doubles = {1, 0.0004})
    void theStatedNoiseIsNearTheMeasuredOne(double limit) {
        FixedPointDesign design = design(Controllers.tustin("1e-4/(s^2 + 0.002s + 1e-4)", 1), limit, NumberType.Q15);
        double[] counts = new Random(5)
                .doubles(60_000, -1, 1)
                .map(e -> Math.rint(e * limit * 20_000))
                .toArray();
        double[] exact = Controllers.simulate(
                Realizations.discrete(design.program().counted().realization(), 1), counts);
        double[] found = run(design, counts);
        double measured = Math.sqrt(IntStream.range(0, counts.length)
                .mapToDouble(k -> Math.pow(found[k] - exact[k], 2))
                .average()
                .orElseThrow());
        assertThat(design.quantization().noise()).isBetween(0.95 * measured, 2 * measured);
    }

    @Test
    void aWordThatIsTooShortIsRefusedWithThePrecisionThatWouldDo() {
        assertThatThrownBy(export(SLOW_PI, 1e-4, Precision.Q15)::c)
                .hasMessageContainingAll("q15 is too short", "one count of the input", "q31 would do");
        assertThat(export(SLOW_PI, 1e-4, Precision.Q31).c().warnings()).isEmpty();
        assertThatThrownBy(export(LOW_PASS, 1e4, Precision.Q15)::c)
                .hasMessageContainingAll("no input moves", "q31 would do");
        assertThatThrownBy(export(tf("1e-11/(z - 1)", 1), 1, Precision.Q31)::c)
                .hasMessageContainingAll("does not respond to an input of one count", "would do");
    }

    @Test
    void theLoopIsCheckedWithTheIntegerCoefficients() {
        // With the plant 1/(z − 1), the loop around this gain is stable only while the gain is below 2.
        Function<DiscreteModel, LoopCheck> loop = rounded ->
                new LoopCheck(rounded.then(tf("1/(z - 1)", 1)).feedback().isStable(), 1, 1, 1, "", List.of());
        ExportedController exported = export(Models.gain(Matrix.row(2 - 1e-11), 1), 1, Precision.Q15)
                .judgedBy(loop)
                .all();
        assertThat(exported.code()).isEmpty();
        assertThat(exported.warnings())
                .singleElement()
                .asString()
                .contains("makes the loop unstable", "double would do");
        assertThat(exported.files()).extracting(OutputFile::name).contains("k.json", "k_coefficients.h");
    }

    @Test
    void aMissingRangeIsExplained() {
        ControllerExport export = ControllerExport.of("k", SLOW_PI).withPrecision(Precision.Q15);
        assertThatThrownBy(export.withLimits(new OutputLimits(0, 1))::all)
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("largest magnitude", "withInputRange");
        assertThatThrownBy(export.withInputRange(1)::c).hasMessageContainingAll("lowest and highest", "withLimits");
    }

    private static ControllerExport export(DiscreteModel controller, double limit, Precision precision) {
        return new RangedController("k", controller, 1, new OutputLimits(-limit, limit)).export(precision);
    }

    private static FixedPointDesign design(DiscreteModel controller, double limit, NumberType type) {
        return new RangedController("k", controller, 1, new OutputLimits(-limit, limit)).design(type);
    }

    private static double[] run(FixedPointDesign design, double[] counts) {
        CodeModel model = new FixedPointModel(design.program());
        int inputs = design.deployed().inputs();
        return IntStream.range(0, counts.length / inputs)
                .mapToObj(k -> model.step(Arrays.copyOfRange(counts, k * inputs, (k + 1) * inputs)))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }
}
