package org.intersample.core.inversion.internal.problem;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.PeakSearch;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.inversion.internal.reference.PiecewisePolynomial;
import org.intersample.core.inversion.internal.reference.PolynomialSegment;
import org.intersample.core.linalg.Matrix;

/** The exact response to a held input from rest, and its error. No state is stored, so memory does not grow with the horizon. */
public final class TrackingSimulation {
    /** How many of the panels with the largest error at their nodes are searched between the nodes. */
    private static final int REFINED = 32;

    private static final int SCAN = 64;

    private final TrackingProblem problem;
    private final QuadraturePanels panels;

    TrackingSimulation(TrackingProblem problem, QuadraturePanels panels) {
        this.problem = problem;
        this.panels = panels;
    }

    /** The L2 norm and the peak of the error over the window, and its root mean square and peak at the samples. */
    public record Errors(double l2, double sup, double sampleRms, double sampleMax) {}

    /** The plant as it steps through the window. */
    private final class Walk {
        final double[] joined = new double[problem.order() + problem.channels()];
        private final double[] scratch = new double[problem.order()];
        private final double[][] step = problem.stepRows();
        private final HeldInput input;
        private int sample = 0;

        Walk(HeldInput input) {
            this.input = input;
            load();
        }

        void moveTo(int target) {
            while (sample < target) {
                Checks.notInterrupted();
                TrackingProblem.advance(step, joined, scratch);
                sample++;
                load();
            }
        }

        private void load() {
            for (int i = 0; i < problem.channels(); i++) {
                joined[problem.order() + i] =
                        input.values[i][Math.min(sample - input.first, input.values[i].length - 1)];
            }
        }
    }

    private record Candidate(double squared, int sample, int panel, List<Double> joined) {}

    public double l2(HeldInput input) {
        return measure(input, false).l2();
    }

    public Errors errors(HeldInput input) {
        return measure(input, true);
    }

    /** The error is formed first and squared afterwards, since expanding the square cancels most digits. */
    private Errors measure(HeldInput input, boolean withPeak) {
        Walk walk = new Walk(input);
        double[][] read = Matrix.beside(problem.step().c(), problem.step().d()).toArray();
        int[] segments = problem.references().stream()
                .mapToInt(reference -> reference.indexAt(0))
                .toArray();
        PriorityQueue<Candidate> worst = new PriorityQueue<>(Comparator.comparingDouble(Candidate::squared));
        double[] output = new double[QuadraturePanels.NODES];
        double energy = 0;
        double sampleEnergy = 0;
        double sampleMax = 0;
        for (int k = 0; k <= problem.samples(); k++) {
            walk.moveTo(k);
            double time = k * problem.period();
            double squared = 0;
            for (int i = 0; i < segments.length; i++) {
                PiecewisePolynomial reference = problem.references().get(i);
                segments[i] = reference.indexAt(time, segments[i]);
                double error = reference.segment(segments[i]).value(time) - RowKernels.dot(read[i], walk.joined);
                squared += error * error;
            }
            sampleEnergy += squared;
            sampleMax = Math.max(sampleMax, squared);
            for (int panel = 0; k < problem.samples() && panel < panels.count(); panel++) {
                double peak = 0;
                for (int i = 0; i < segments.length; i++) {
                    PiecewisePolynomial reference = problem.references().get(i);
                    double start = time + panels.start(panel);
                    segments[i] = reference.indexAt(start, segments[i]);
                    panels.output(panel, i, walk.joined, output);
                    Squares squares = squares(reference, segments[i], start, panels.width(panel), output);
                    energy += squares.integral;
                    peak += squares.peak;
                }
                if (withPeak && (worst.size() < REFINED || peak > worst.element().squared)) {
                    worst.add(new Candidate(
                            peak, k, panel, Arrays.stream(walk.joined).boxed().toList()));
                    if (worst.size() > REFINED) {
                        worst.remove();
                    }
                }
            }
        }
        if (!Double.isFinite(energy + sampleEnergy)) {
            throw new NoSolutionException(
                    "the open-loop response overflows; shorten the duration, or invert the plant with its stabilizing loop closed");
        }
        double sup = Math.max(
                sampleMax, worst.stream().mapToDouble(this::refinedPeak).max().orElse(0));
        return new Errors(
                Math.sqrt(energy),
                Math.sqrt(sup),
                Math.sqrt(sampleEnergy / (problem.samples() + 1)),
                Math.sqrt(sampleMax));
    }

    private record Squares(double integral, double peak) {}

    private static Squares squares(
            PiecewisePolynomial reference, int segment, double start, double width, double[] output) {
        double[] cuts = QuadraturePanels.cuts(reference, segment, start, width);
        double integral = 0;
        double peak = 0;
        for (int part = 0; part < Math.max(1, cuts.length - 1); part++) {
            double from = cuts.length == 0 ? 0 : cuts[part];
            double length = cuts.length == 0 ? 1 : cuts[part + 1] - from;
            PolynomialSegment piece = reference.segment(segment + part);
            for (int node = 0; node < QuadraturePanels.NODES; node++) {
                double place = from + length * QuadraturePanels.node(node);
                double error = piece.value(start + width * place)
                        - (cuts.length == 0 ? output[node] : RowKernels.dot(QuadraturePanels.basis(place), output));
                double squared = error * error;
                integral += length * QuadraturePanels.weight(node) * squared;
                peak = squared > peak ? squared : peak;
            }
        }
        return new Squares(integral * width, peak);
    }

    private double refinedPeak(Candidate candidate) {
        double[] joined = candidate.joined.stream().mapToDouble(value -> value).toArray();
        double start = candidate.sample * problem.period() + panels.start(candidate.panel);
        double width = panels.width(candidate.panel);
        double[][] outputs = new double[problem.channels()][QuadraturePanels.NODES];
        // The scan stays just inside the panel, since the reference may jump at its end.
        double inside = 1 - 4e-14 * (start + width) / width;
        DoubleStream places = IntStream.rangeClosed(0, SCAN).mapToDouble(i -> inside * i / SCAN);
        for (int i = 0; i < outputs.length; i++) {
            panels.output(candidate.panel, i, joined, outputs[i]);
            PiecewisePolynomial reference = problem.references().get(i);
            places = DoubleStream.concat(
                    places,
                    Arrays.stream(QuadraturePanels.cuts(reference, reference.indexAt(start), start, width))
                            .filter(place -> place < inside));
        }
        DoubleUnaryOperator squared = place -> {
            double[] basis = QuadraturePanels.basis(place);
            return IntStream.range(0, outputs.length)
                    .mapToDouble(i -> Math.pow(
                            problem.references().get(i).value(start + width * place)
                                    - RowKernels.dot(basis, outputs[i]),
                            2))
                    .sum();
        };
        double[] grid = places.sorted().distinct().toArray();
        return PeakSearch.peaks(squared, grid, Arrays.stream(grid).map(squared).toArray(), 0.8, 4, 1e-7).stream()
                .mapToDouble(PeakSearch.Peak::value)
                .max()
                .orElse(0);
    }

    /** The outputs, then the inputs, at ascending times given in periods: one row for each. */
    public double[][] along(HeldInput input, double[] periods) {
        Walk walk = new Walk(input);
        int m = problem.channels();
        double[][] rows = new double[2 * m][periods.length];
        double[] output = new double[QuadraturePanels.NODES];
        for (int point = 0; point < periods.length; point++) {
            int sample = Math.min(problem.samples() - 1, (int) (periods[point] * (1 + 1e-14)));
            walk.moveTo(sample);
            double within = (periods[point] - sample) * problem.period();
            int panel = panels.panelAt(within);
            double[] basis = QuadraturePanels.basis((within - panels.start(panel)) / panels.width(panel));
            for (int i = 0; i < m; i++) {
                panels.output(panel, i, walk.joined, output);
                rows[i][point] = RowKernels.dot(basis, output);
                rows[m + i][point] = walk.joined[problem.order() + i];
            }
        }
        return rows;
    }
}
