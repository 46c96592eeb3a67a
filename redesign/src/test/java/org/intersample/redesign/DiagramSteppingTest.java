package org.intersample.redesign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.internal.frame.HarmonicResponse;
import org.intersample.lifting.internal.frame.Harmonics;
import org.intersample.lifting.internal.frame.Schedule;
import org.intersample.lifting.task.LoopRun;
import org.intersample.lifting.task.Task;
import org.intersample.redesign.internal.loop.SampledDiagram;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded cascades against stepping in time. Set the property diagrams.seeds for more of them. */
class DiagramSteppingTest {
    private static double none(double time) {
        return 0;
    }

    static LongStream seeds() {
        return LongStream.rangeClosed(1, Long.getLong("diagrams.seeds", 16));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void frameAgreesWithSteppingInTime(long seed) {
        SteppedCascade cascade = new SteppedCascade(seed);
        DiagramRedesign problem = cascade.problem();
        DiagramDesign design = problem.design(Method.TUSTIN);
        Schedule schedule = Schedule.find(
                        design.tasks().stream().map(Task::period).toList())
                .orElseThrow();
        int frame = (int) Math.round(schedule.frame() / SteppedCascade.TICK);
        int frames = (int) Math.min(20_000.0 / frame, Math.ceil(18 / Math.abs(Math.log(design.spectralRadius()))) + 4);

        double[] stepped = cascade.run(
                        design.tasks(), frames * frame, time -> 1, time -> 0.5, -1, DiagramSteppingTest::none)
                .errors();
        double size = Arrays.stream(stepped).map(Math::abs).max().orElseThrow();
        LoopRun run = design.behaviours().get(0).run();
        run.step(0, 0, 1);
        run.step(1, 0, 0.5);
        for (int k = 0; k < stepped.length; k += 37) {
            run.advanceTo(k * SteppedCascade.TICK / (2 * cascade.stepsPerTick()));
            assertThat(run.value(run.signals().indexOf("r - x"))).isCloseTo(stepped[k], within(1e-6 * size));
        }

        double left = Math.pow(design.spectralRadius(), frames);
        double late = Arrays.stream(stepped, stepped.length * 9 / 10, stepped.length)
                .map(Math::abs)
                .max()
                .orElseThrow();
        assertThat(late > 2).isEqualTo(!design.isStable());
        if (left < 1e-7) {
            assertThat(late).isLessThan(1e-4);
            checkSinusoids(cascade, problem, design, frames, frame, new Random(seed));
        }
    }

    /** The response to e^{jωt} is that to the cosine and to the sine, so its mean square over a frame is the sum of theirs. */
    private static void checkSinusoids(
            SteppedCascade cascade,
            DiagramRedesign problem,
            DiagramDesign design,
            int frames,
            int frame,
            Random random) {
        int task = random.nextInt(3);
        double fast = Math.PI / problem.period(SteppedCascade.TASKS.get(task)) * Math.pow(0.01, random.nextDouble());
        double slow = Math.PI
                / design.tasks().stream().mapToDouble(Task::period).max().orElseThrow()
                * Math.pow(0.02, random.nextDouble());
        int source = random.nextInt(2);
        int samples = frame / cascade.strides[task];
        int points = 2 * cascade.stepsPerTick() * frame;
        double outputSquares = 0;
        double errorSquares = 0;
        for (double phase : new double[] {0, Math.PI / 2}) {
            double[] outputs = cascade.run(
                            design.tasks(),
                            frames * frame,
                            DiagramSteppingTest::none,
                            DiagramSteppingTest::none,
                            task,
                            time -> Math.sin(fast * time + phase))
                    .outputs()[task];
            outputSquares += Arrays.stream(outputs, (frames - 1) * samples, frames * samples)
                    .map(u -> u * u)
                    .average()
                    .orElseThrow();
            DoubleUnaryOperator wave = time -> Math.sin(slow * time + phase);
            double[] errors = cascade.run(
                            design.tasks(),
                            frames * frame,
                            source == 0 ? wave : DiagramSteppingTest::none,
                            source == 1 ? wave : DiagramSteppingTest::none,
                            -1,
                            DiagramSteppingTest::none)
                    .errors();
            // Simpson's rule, on a sum of squares that is periodic.
            errorSquares += IntStream.range(errors.length - points, errors.length)
                    .mapToDouble(k -> (k % 2 == 0 ? 2 : 4) * errors[k] * errors[k] / 3)
                    .average()
                    .orElseThrow();
        }
        assertThat(design.behaviours().get(0).sensitivity(SteppedCascade.TASKS.get(task), fast))
                .isCloseTo(Math.sqrt(outputSquares), withinPercentage(1e-3));

        SampledDiagram loop = problem.methods().problem().nominal();
        Harmonics harmonics = loop.harmonics(design.tasks());
        List<Resolvent> laws = design.tasks().stream()
                .map(one -> Resolvent.discrete(Realizations.of(one.controller())))
                .toList();
        assertThat(new HarmonicResponse(harmonics, harmonics.at(slow), laws)
                        .meanSquareError(loop.analog().open().response(slow), source))
                .isCloseTo(errorSquares, withinPercentage(1e-2));
    }
}
