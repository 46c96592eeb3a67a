package org.intersample.redesign.internal.objective;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.PeakSearch;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Hermitian;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.lifting.internal.FiniteLifting;
import org.intersample.lifting.internal.LoopPoles;
import org.intersample.redesign.internal.loop.AnalogFeedback;
import org.intersample.redesign.internal.loop.DigitalFeedback;

/**
 * The three ratios by which a digital loop on one plant is judged against the analog loop on the same plant. For a sinusoid v below Nyquist, as a
 * reference or a disturbance, the digital control is Qv with Q = K_d(I + P_d·K_d)⁻¹F. With a₀, b and Γ of {@link DigitalFeedback.Held}, and the analog S and U = KS:
 *
 * <pre>
 * degradation   σ̄([I − a₀Q; Γ^½·Q]·D^−½)    D = SᴴS + Uᴴ(Γ + bᴴb)U + 10⁻¹²·I
 * noise ratio   σ̄(Q·N^−½)                   N = UᴴU + (ū/4)²·I, with ū the peak of σ̄(U) up to Nyquist
 * sensitivity   σ̄((I + K_d·P_d)⁻¹)
 *
 * v ─▶ D^−½ ─┬───────────────────▶○──▶ error at ω
 *            └▶ F ─▶○─▶ K_d ─┬─▶ −a₀
 *                   ▲−       ├─▶ Γ^½ ──▶ ripple
 *                   └─ P_d ◀─┘
 * </pre>
 *
 * The middle term of D is the error that a hold leaves when every sample is perfect; without it the ratio is infinite at a resonator. The loop and the
 * controller's responses are in natural units.
 */
public final class WholeLoop {
    /** Makes a lost integrator a large but finite figure. */
    static final double ERROR_FLOOR = 1e-12;
    /** A notch or a roll-off of the analog controller need be kept only down to this share of its peak. */
    static final double NOISE_FLOOR = 0.25;
    /** Maxima on the grid below this share of the highest cannot overtake it between the points. */
    private static final double WORTH_REFINING = 0.9;

    private static final int MOST_PEAKS = 12;
    private static final double PEAK_RESOLUTION = 1e-3;

    private final DigitalFeedback loop;
    private final Map<Double, Point> points = new ConcurrentHashMap<>();
    private final Lazy<WholeLoopAngles> angles;
    private final Lazy<Double> controlPeak = new Lazy<>(this::findControlPeak);
    private final Lazy<Objectives> objectives = new Lazy<>(this::buildObjectives);

    /** What does not depend on the digital controller, at one angle: a₀, Γ^½, F, −P_d, U and D^−½. */
    private record Point(
            ComplexMatrix base,
            ComplexMatrix ripple,
            ComplexMatrix filter,
            ComplexMatrix feedback,
            ComplexMatrix control,
            ComplexMatrix errorScale) {}

    /** The three ratios at one angle. */
    public record Ratios(double degradation, double noise, double sensitivity) {}

    private record Objectives(Objective degradation, Objective noise, Objective sensitivity) {}

    /** The peaks of the three ratios, each at an angle. They come from a search, so they are no bounds. */
    public record Figures(PeakSearch.Peak degradation, PeakSearch.Peak noiseRatio, PeakSearch.Peak sensitivity) {}

    public WholeLoop(DigitalFeedback loop) {
        this.loop = loop;
        this.angles = new Lazy<>(() -> new WholeLoopAngles(
                loop.period(),
                loop.delayPeriods(),
                Stream.concat(loop.analog().plant().poles().stream(), loop.analog().control().poles().stream())
                        .toList(),
                loop.analog().closed().poles(),
                angle -> point(angle).errorScale().norm2()));
    }

    public DigitalFeedback loop() {
        return loop;
    }

    public Objective degradation() {
        return objectives.get().degradation();
    }

    public Objective noise() {
        return objectives.get().noise();
    }

    public Objective sensitivity() {
        return objectives.get().sensitivity();
    }

    /** P_d. */
    public ComplexMatrix discretePlant(double angle) {
        return loop.held(angle).discrete();
    }

    private Point point(double angle) {
        Point known = pointOnce(angle);
        points.putIfAbsent(angle, known);
        return known;
    }

    /** Keeps what does not depend on the controller at an angle that many will be asked at. */
    public WholeLoop keeping(double angle) {
        point(angle);
        return this;
    }

    /** Not kept unless it already was: most angles of a search serve one controller only, and there may be a thousand plants. */
    private Point pointOnce(double angle) {
        Point known = points.get(angle);
        if (known != null) {
            return known;
        }
        DigitalFeedback.Held aliases = loop.held(angle);
        AnalogFeedback.Response analog = loop.analog().at(angle / loop.period(), aliases.plant());
        ComplexMatrix u = analog.control();
        ComplexMatrix ripple = Hermitian.root(aliases.ripple());
        ComplexMatrix unavoidable = Hermitian.gram(ripple.times(u))
                .plus(Hermitian.gram(aliases.folded().times(u)));
        return new Point(
                aliases.base(),
                ripple,
                aliases.filter(),
                aliases.discrete().times(Complex.real(-1)),
                u,
                Hermitian.inverseRoot(Hermitian.gram(analog.sensitivity()).plus(unavoidable), ERROR_FLOOR));
    }

    /** N^−½. */
    private ComplexMatrix noiseScale(Point at) {
        return Hermitian.inverseRoot(Hermitian.gram(at.control()), noiseFloor());
    }

    private double noiseFloor() {
        double floor = NOISE_FLOOR * controlPeak.get();
        return Math.max(Double.MIN_NORMAL, floor * floor);
    }

    private Objectives buildObjectives() {
        Realization path = loop.path();
        int m = path.inputs();
        int l = path.outputs();
        Objective.AngleRule rule = (poles, taps) -> angles.get().forDesign(poles, taps);
        ComplexMatrix controls = ComplexMatrix.of(Matrix.identity(m));
        ComplexMatrix toError = ComplexMatrix.of(Matrix.identity(l + m).columns(0, l));
        ComplexMatrix toRipple = ComplexMatrix.of(Matrix.identity(l + m).columns(l, l + m));
        ComplexMatrix none = ComplexMatrix.of(Matrix.zeros(m, l));
        return new Objectives(
                new Objective(
                        angle -> {
                            Point at = point(angle);
                            return new FiniteLifting.Blocks(
                                    toError.times(at.errorScale()),
                                    toRipple.times(at.ripple()).minus(toError.times(at.base())),
                                    at.filter().times(at.errorScale()),
                                    at.feedback());
                        },
                        rule,
                        path),
                new Objective(
                        angle -> {
                            Point at = point(angle);
                            return new FiniteLifting.Blocks(
                                    none, controls, at.filter().times(noiseScale(at)), at.feedback());
                        },
                        rule,
                        path),
                new Objective(
                        angle -> new FiniteLifting.Blocks(
                                controls,
                                controls,
                                point(angle).feedback(),
                                point(angle).feedback()),
                        rule,
                        path));
    }

    private double findControlPeak() {
        double[] grid = angles.get().forJudging(List.of(), 1);
        double[] gains =
                Arrays.stream(grid).map(angle -> point(angle).control().norm2()).toArray();
        return highest(angle -> pointOnce(angle).control().norm2(), grid, gains).value();
    }

    /** The angles at which {@link #figures} starts its search. */
    public double[] angles(DiscreteModel controller, List<Complex> poles) {
        return angles.get()
                .forJudging(poles, LoopPoles.withoutIdleTaps(controller).taps().size());
    }

    /**
     * For a controller whose loop has these stable poles.
     *
     * @param response the controller at an angle, which a caller with many plants keeps
     */
    public Figures figures(DiscreteModel controller, DoubleFunction<ComplexMatrix> response, List<Complex> poles) {
        double[] grid = angles(controller, poles);
        double[][] values = new double[3][grid.length];
        for (int i = 0; i < grid.length; i++) {
            Ratios ratios = ratios(grid[i], response.apply(grid[i]));
            values[0][i] = ratios.degradation();
            values[1][i] = ratios.noise();
            values[2][i] = ratios.sensitivity();
        }
        return new Figures(
                highest(angle -> ratios(angle, response.apply(angle)).degradation(), grid, values[0]),
                highest(angle -> ratios(angle, response.apply(angle)).noise(), grid, values[1]),
                highest(angle -> ratios(angle, response.apply(angle)).sensitivity(), grid, values[2]));
    }

    /** The RMS of the control under unit white noise on each sample, by Gauss's rule with three points between the angles. The arguments are those of {@link #figures}. */
    public double noiseRms(DiscreteModel controller, DoubleFunction<ComplexMatrix> response, List<Complex> poles) {
        ComplexMatrix controls = ComplexMatrix.of(Matrix.identity(controller.outputs()));
        double sum = 0;
        double from = 0;
        for (double to : angles(controller, poles)) {
            for (int node = -1; node <= 1; node++) {
                double angle = (from + to + node * Math.sqrt(0.6) * (to - from)) / 2;
                ComplexMatrix k = response.apply(angle);
                ComplexMatrix power = Hermitian.gram(
                        controls.plus(k.times(discretePlant(angle))).solve(k));
                sum += (to - from)
                        * (node == 0 ? 8 : 5)
                        / 18
                        * IntStream.range(0, power.rows())
                                .mapToDouble(i -> power.re(i, i))
                                .sum();
            }
            from = to;
        }
        return Math.sqrt(sum / Math.PI);
    }

    /** For the controller's response at that angle. */
    public Ratios ratios(double angle, ComplexMatrix k) {
        double noiseFloor = noiseFloor();
        Point at = pointOnce(angle);
        if (k.rows() == 1 && k.columns() == 1) {
            Complex sensitivity = Complex.ONE.dividedBy(
                    Complex.ONE.minus(k.get(0, 0).times(at.feedback().get(0, 0))));
            Complex q = sensitivity.times(k.get(0, 0)).times(at.filter().get(0, 0));
            double error = square(Complex.ONE.minus(at.base().get(0, 0).times(q)))
                    + square(q.times(at.ripple().re(0, 0)));
            return new Ratios(
                    Math.sqrt(error) * at.errorScale().re(0, 0),
                    Math.sqrt(square(q) / (square(at.control().get(0, 0)) + noiseFloor)),
                    Math.sqrt(square(sensitivity)));
        }
        ComplexMatrix controls = ComplexMatrix.of(Matrix.identity(k.rows()));
        ComplexMatrix sensitivity = controls.minus(k.times(at.feedback())).solve(controls);
        ComplexMatrix q = sensitivity.times(k).times(at.filter());
        ComplexMatrix scaled = q.times(at.errorScale());
        ComplexMatrix error = Hermitian.gram(at.errorScale().minus(at.base().times(scaled)))
                .plus(Hermitian.gram(at.ripple().times(scaled)));
        return new Ratios(Math.sqrt(error.norm2()), q.times(noiseScale(at)).norm2(), sensitivity.norm2());
    }

    private static double square(Complex value) {
        return value.re() * value.re() + value.im() * value.im();
    }

    /** A peak that the lowest angle shows as well stands for the limit at 0. */
    public static PeakSearch.Peak highest(DoubleUnaryOperator gain, double[] grid, double[] values) {
        PeakSearch.Peak peak = PeakSearch.peaks(gain, grid, values, WORTH_REFINING, MOST_PEAKS, PEAK_RESOLUTION)
                .get(0);
        return values[0] >= (1 - 1e-4) * peak.value() ? new PeakSearch.Peak(0, peak.value()) : peak;
    }
}
