package org.intersample.lifting.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import org.intersample.core.BadInputException;
import org.intersample.core.Bounds;
import org.intersample.core.NoSolutionException;
import org.intersample.core.Norm;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.PeakSearch;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Exponential;
import org.intersample.core.linalg.internal.MatrixEquations;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Symmetric;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.internal.Realizations;

/** A held plant closed by u = +K·y: its poles, and its norms and gains by lifting. */
public final class ClosedLoop {
    /** Nearer than this to the circle, a double pole amplifies rounding past the tolerance of a norm. */
    private static final double SLOW_MODE = 2e-3;
    /** A longer state is mostly a shift register, which a rotation would spoil. */
    private static final int MOST_ROTATED_STATES = 150;

    private static final double GAIN_TOLERANCE = 1e-8;

    private final HeldPlant plant;
    private final DiscreteModel given;
    /** Without taps that are zero at its end. */
    private final DiscreteModel controller;

    private final Lazy<List<Complex>> poles = new Lazy<>(this::computePoles);
    private final Lazy<double[]> grid = new Lazy<>(this::computeGrid);

    public ClosedLoop(HeldPlant plant, DiscreteModel controller) {
        this.plant = plant;
        this.given = controller;
        this.controller = LoopPoles.withoutIdleTaps(controller);
    }

    /** Refuses a controller of another period or size than the loop's. */
    public static void requireFit(DiscreteModel controller, double period, int controls, int measurements) {
        if (!Checks.samePeriod(controller.period(), period)) {
            throw new BadInputException(
                    "digital_controller",
                    "the controller's period is " + controller.period() + " s but the loop's is " + period
                            + " s; use one period for both");
        }
        if (controller.inputs() != measurements || controller.outputs() != controls) {
            throw new BadInputException(
                    "digital_controller",
                    "the controller is " + controller.d().shape() + " but the loop has " + controls
                            + " control(s) and " + measurements + " measurement(s); make it " + controls + "x"
                            + measurements);
        }
    }

    public HeldPlant plant() {
        return plant;
    }

    public DiscreteModel controller() {
        return given;
    }

    public List<Complex> poles() {
        return poles.get();
    }

    public double spectralRadius() {
        return Eigenvalues.largestModulus(poles());
    }

    public boolean isStable() {
        return LoopPoles.areStable(poles());
    }

    /** Angles that resolve every closed-loop pole. */
    public double[] grid() {
        return grid.get().clone();
    }

    private double[] computeGrid() {
        return Angles.grid(
                poles(), 32 + 3 * (controller.taps().size() + plant.delay().whole()));
    }

    /** The controller followed by the whole periods of delay. */
    public Realization delayedController() {
        return Realizations.of(controller).then(Realization.delay(plant.delay().whole(), plant.controls()));
    }

    private List<Complex> computePoles() {
        return LoopPoles.of(
                Realization.delay(plant.delay().whole(), plant.controls()).then(plant.holdModel()), given);
    }

    /** Closes a period's triple on ξ into one on [s; controller state]. The sampling instant is the jump ξ = J·[s; controller state]. */
    ScatteringTriple close(ScatteringTriple open) {
        Realization k = delayedController();
        int n = plant.carried();
        int size = n + k.order();
        ScatteringTriple jumped = open.after(
                Matrix.blocks(Matrix.identity(n), Matrix.zeros(n, k.order()), k.d().times(plant.sampler()), k.c()));
        return new ScatteringTriple(
                Matrix.stack(jumped.e().rows(0, n), Matrix.beside(k.b().times(plant.sampler()), k.a())),
                HeldPlant.padded(open.x().block(0, n, 0, n), size, size),
                jumped.y(),
                0);
    }

    /** Whether the loop is proven to have a norm below the level at which the triple was made. */
    public boolean isBelow(Optional<ScatteringTriple> open) {
        if (open.isEmpty()) {
            return false;
        }
        int taps = controller.taps().size();
        int delayStates = plant.delay().whole() * plant.controls();
        if (LongFirGain.pays(
                taps, plant.carried() + delayStates + controller.order() - (taps - 1) * controller.inputs())) {
            Optional<Boolean> below = isStable() ? isBelowAtEveryAngle(open.get()) : Optional.of(false);
            if (below.isPresent()) {
                return below.get();
            }
        }
        ScatteringTriple closed = close(open.get());
        if (closed.staysBelowLevel()) {
            return true;
        }
        try {
            return 1 - spectralRadius() < SLOW_MODE
                    && closed.e().rows() <= MOST_ROTATED_STATES
                    && closed.withSlowModesApart().staysBelowLevel();
        } catch (NoSolutionException inseparable) {
            return false;
        }
    }

    /** At each angle, the lifted gain is below the triple's level exactly when that from X^½ to Y^½ is below 1. */
    private Optional<Boolean> isBelowAtEveryAngle(ScatteringTriple open) {
        int n = plant.carried();
        FiniteLifting lifting =
                equivalent(open, Symmetric.factor(open.x().block(0, n, 0, n)), Symmetric.factor(open.y()));
        return LongFirGain.of(lifting.model(), controller).isBelow(1);
    }

    /** The discrete plant that a triple stands for, from factors of its X and Y. */
    private FiniteLifting equivalent(ScatteringTriple open, Matrix input, Matrix output) {
        return new FiniteLifting(
                plant,
                new Realization(
                        open.e(),
                        HeldPlant.padded(input.transpose(), open.e().rows(), input.rows()),
                        output,
                        Matrix.zeros(output.rows(), input.rows())));
    }

    /** The highest gain that the coarse compression shows: a lower bound on the norm, and nearly always the norm. */
    public double estimate() {
        return isStable() ? peaks(plant.coarse()).get(0).value() : Double.POSITIVE_INFINITY;
    }

    private List<PeakSearch.Peak> peaks(FiniteLifting lifting) {
        return Angles.peaks(grid(), angle -> lifting.gain(controller, angle));
    }

    /** The L2-induced norm. A frequency search gives the lower bound, and one level test just above it proves the upper. */
    public Norm norm(double tolerance) {
        plant.requireFiltered();
        if (!isStable()) {
            return new Norm(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
        }
        DoublePredicate below = level -> isBelow(plant.triple(level));
        List<PeakSearch.Peak> coarse = peaks(plant.coarse());
        double lower = Math.max(coarse.get(0).value(), plant.feedthroughGain());
        if (lower == 0 || below.test(lower * (1 + 0.9 * tolerance))) {
            return new Norm(lower, lower * (1 + 0.9 * tolerance), frequency(coarse.get(0)));
        }
        PeakSearch.Peak fine = LegendreMesh.fitsOneCell(plant)
                ? sharpen(coarse)
                : peaks(plant.fine()).get(0);
        boolean converged = LegendreMesh.resolves(plant) && plant.feedthroughGain() == 0;
        lower = Math.max(lower, fine.value());
        Bounds bounds = LevelSearch.above(lower, 0.9 * tolerance, below);
        // Where the polynomials follow the worst signals, a failed test just above them is rounding and proves nothing.
        return new Norm(converged ? lower : bounds.lower(), bounds.upper(), frequency(fine));
    }

    /** The norm of the loop with a finite lifting in place of the plant. */
    public Norm norm(FiniteLifting lifting, double tolerance) {
        if (!isStable()) {
            return norm(tolerance);
        }
        PeakSearch.Peak peak = peaks(lifting).get(0);
        return new Norm(
                peak.value(),
                LevelSearch.above(peak.value(), tolerance, level -> isBelow(lifting.triple(level)))
                        .upper(),
                frequency(peak));
    }

    private PeakSearch.Peak sharpen(List<PeakSearch.Peak> coarse) {
        double[] angles = grid();
        DoubleUnaryOperator gain = angle -> plant.fine().gain(controller, angle);
        return coarse.stream()
                .map(peak -> new PeakSearch.Peak(peak.at(), gain.applyAsDouble(peak.at())))
                .sorted(Comparator.comparingDouble(peak -> -peak.value()))
                .limit(8)
                .map(peak -> {
                    int next = Math.abs(Arrays.binarySearch(angles, peak.at()) + 1);
                    return PeakSearch.refine(
                            gain,
                            angles[Math.max(0, next - 2)],
                            peak,
                            angles[Math.min(angles.length - 1, next + 1)],
                            1e-4);
                })
                .max(Comparator.comparingDouble(PeakSearch.Peak::value))
                .orElseThrow();
    }

    private double frequency(PeakSearch.Peak peak) {
        return peak.at() < 0.1 * grid.get()[1] ? 0 : peak.at() / plant.period();
    }

    /** The angle in (0, π] that stands for a frequency. */
    public double angle(double frequency) {
        Checks.finite("the frequency", frequency);
        return Math.max(grid.get()[0], Angles.folded(frequency * plant.period()));
    }

    /** The norm of the lifted response at one angle: the least level that no singular value exceeds. */
    public double gain(double angle) {
        double lower = Math.max(plant.coarse().gain(controller, angle), plant.feedthroughGain());
        return LevelSearch.above(lower, GAIN_TOLERANCE, level -> singularValuesAbove(level, angle) <= 0)
                .lower();
    }

    /** Those within the period, plus the inertia of Σy − GΣxG* less that of Σy, where G is the loop's response from X^½ to Y^½. */
    private int singularValuesAbove(double level, double angle) {
        ScatteringTriple open = plant.countingTriple(level);
        int n = plant.carried();
        ScatteringTriple.SignedFactor input =
                ScatteringTriple.SignedFactor.of(open.x().block(0, n, 0, n));
        ScatteringTriple.SignedFactor output = ScatteringTriple.SignedFactor.of(open.y());
        ComplexMatrix g = equivalent(open, input.factor(), output.factor())
                .response(controller, angle)
                .orElseThrow(() -> new NoSolutionException("the gain is singular at this frequency; ask at another"));
        ComplexMatrix form = ComplexMatrix.of(output.signs())
                .minus(g.times(ComplexMatrix.of(input.signs())).times(g.adjoint()));
        Matrix re = Matrix.of(form.rows(), form.rows(), form::re);
        Matrix im = Matrix.of(form.rows(), form.rows(), form::im);
        return open.excess()
                + ScatteringTriple.negatives(Matrix.blocks(re, im.times(-1), im, re)) / 2
                - output.negatives();
    }

    /** The time-averaged H2 norm (Bamieh and Pearson, Systems and Control Letters 19, 1992). */
    public double h2Norm() {
        plant.requireFiltered();
        Realization flow = plant.flow();
        if (!isStable() || !flow.d().isZero()) {
            return Double.POSITIVE_INFINITY;
        }
        double period = plant.period();
        int size = flow.order();
        Matrix drive = Symmetric.gram(flow.b().transpose());
        // The triple at γ = ∞, where intervals compose without coupling.
        ScatteringTriple open = plant.overPeriod(
                time -> new ScatteringTriple(
                        Exponential.of(flow.a().times(time)),
                        Exponential.gramian(flow.a(), drive, time),
                        Exponential.gramian(flow.a().transpose(), Symmetric.gram(flow.c()), time),
                        0),
                (first, later) -> {
                    ScatteringTriple second = later.after(plant.jump());
                    return new ScatteringTriple(
                            second.e().times(first.e()),
                            second.x()
                                    .plus(second.e()
                                            .times(first.x())
                                            .times(second.e().transpose())),
                            first.y().plus(second.after(first.e()).y()),
                            0);
                });
        ScatteringTriple closed = close(open);
        // Within the period the energy is ∫(h − t)‖Ce^{At}B‖²dt; a Jordan block supplies the factor t/h.
        Matrix jordan =
                Matrix.blocks(flow.a(), Matrix.identity(size).times(1 / period), Matrix.zeros(size, size), flow.a());
        Matrix late = Exponential.gramian(jordan, Matrix.blockDiagonal(Matrix.zeros(size, size), drive), period)
                .block(0, size, size, 2 * size);
        double within = Symmetric.trace(
                flow.c().times(open.x().minus(late)).times(flow.c().transpose()));
        return Math.sqrt(Math.max(
                0, within + Symmetric.trace(closed.y().times(MatrixEquations.stein(closed.e(), closed.x()))) / period));
    }
}
