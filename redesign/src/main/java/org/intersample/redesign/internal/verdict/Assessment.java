package org.intersample.redesign.internal.verdict;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.core.internal.Lazy;
import org.intersample.core.internal.Parallel;
import org.intersample.core.internal.PeakSearch;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.lifting.internal.Angles;
import org.intersample.lifting.internal.ClosedLoop;
import org.intersample.lifting.internal.LoopPoles;
import org.intersample.lifting.internal.MarginSearch;
import org.intersample.redesign.internal.loop.DigitalFeedback;
import org.intersample.redesign.internal.loop.LoopAtPeriod;
import org.intersample.redesign.internal.objective.RatioKind;
import org.intersample.redesign.internal.objective.WholeLoop;

/** One digital controller on every plant of a loop. Each figure is computed on first use. */
public final class Assessment {
    private static final List<RatioKind> KINDS =
            List.of(RatioKind.DEGRADATION, RatioKind.NOISE, RatioKind.sensitivity(0));

    private final LoopAtPeriod loop;
    private final DiscreteModel controller;
    private final List<OnPlant> plants;
    private final Map<Double, ComplexMatrix> responses = new ConcurrentHashMap<>();
    private final Lazy<List<OnPlant>> judged = new Lazy<>(this::judgeAll);

    /** A figure, its frequency in rad/s, and the index of its plant. It is infinite if that plant's loop is unstable. */
    public record Worst(double value, double frequency, int plant) {}

    /** The controller's loop with one plant. */
    public final class OnPlant implements JudgedPlant {
        private final int index;
        private final WholeLoop whole;
        private final Lazy<List<Complex>> poles;
        private final Lazy<WholeLoop.Figures> figures;
        private final Lazy<MarginSearch.Found> margins;

        private OnPlant(int index, WholeLoop whole) {
            this.index = index;
            this.whole = whole;
            this.poles = new Lazy<>(() -> feedback().poles(controller));
            this.margins = new Lazy<>(() -> feedback().margins(controller, poles()));
            PeakSearch.Peak infinite = new PeakSearch.Peak(0, Double.POSITIVE_INFINITY);
            this.figures = new Lazy<>(() -> isStable()
                    ? whole.figures(controller, Assessment.this::response, poles())
                    : new WholeLoop.Figures(infinite, infinite, infinite));
        }

        public int index() {
            return index;
        }

        public String name() {
            return loop.analog().plants().get(index).name();
        }

        /** In the units given. */
        public DigitalFeedback feedback() {
            return loop.plants().get(index);
        }

        /** In natural units. */
        public WholeLoop whole() {
            return whole;
        }

        public List<Complex> poles() {
            return poles.get();
        }

        @Override
        public boolean isStable() {
            return LoopPoles.areStable(poles());
        }

        @Override
        public double spectralRadius() {
            return Eigenvalues.largestModulus(poles());
        }

        @Override
        public List<RatioKind> kinds() {
            return KINDS;
        }

        @Override
        public double[] ratios(double frequency) {
            double angle = Math.min(Math.PI, frequency * loop.period());
            WholeLoop.Ratios ratios = whole.keeping(angle).ratios(angle, response(angle));
            return new double[] {ratios.degradation(), ratios.noise(), ratios.sensitivity()};
        }

        @Override
        public double[] frequencies() {
            return Arrays.stream(whole.angles(controller, poles()))
                    .map(angle -> angle / loop.period())
                    .toArray();
        }

        @Override
        public PeakSearch.Peak peak(RatioKind kind) {
            PeakSearch.Peak peak = switch (kind.figure()) {
                case DEGRADATION -> figures().degradation();
                case NOISE -> figures().noiseRatio();
                case SENSITIVITY -> figures().sensitivity();
            };
            return new PeakSearch.Peak(peak.at() / loop.period(), peak.value());
        }

        @Override
        public double analogSensitivity(int task) {
            return whole.loop().analog().peakSensitivity().value();
        }

        MarginSearch.Found margins() {
            return margins.get();
        }

        public WholeLoop.Figures figures() {
            return figures.get();
        }

        /** What the tuned designs minimize: the degradation or, with several channels, the rise in peak sensitivity if that is larger. */
        public double objective() {
            double degradation = figures().degradation().value();
            return controller.isScalar()
                    ? degradation
                    : Math.max(
                            degradation,
                            figures().sensitivity().value()
                                    / whole.loop().analog().peakSensitivity().value());
        }

        public Worst figure(Function<WholeLoop.Figures, PeakSearch.Peak> which) {
            PeakSearch.Peak peak = which.apply(figures());
            return new Worst(peak.value(), peak.at() / loop.period(), index);
        }
    }

    /**
     * The whole loops are those of the loop's plants, in their order and in natural units.
     *
     * @throws BadInputException if the controller has another period or size than the loop needs
     */
    public Assessment(LoopAtPeriod loop, List<WholeLoop> wholeLoops, DiscreteModel controller) {
        ClosedLoop.requireFit(
                controller,
                loop.period(),
                loop.analog().controls(),
                loop.analog().measurements());
        this.loop = loop;
        this.controller = controller;
        this.plants = IntStream.range(0, wholeLoops.size())
                .mapToObj(i -> new OnPlant(i, wholeLoops.get(i)))
                .toList();
    }

    public LoopAtPeriod loop() {
        return loop;
    }

    public DiscreteModel controller() {
        return controller;
    }

    /** In natural units. */
    public ComplexMatrix response(double angle) {
        ComplexMatrix known = responses.get(angle);
        if (known == null) {
            known = loop.units().controller(Angles.response(controller, angle));
            responses.put(angle, known);
        }
        return known;
    }

    /** The nominal plant first. */
    public List<OnPlant> plants() {
        return plants;
    }

    /** The same, with the figures of all computed on all cores. */
    public List<OnPlant> judged() {
        return judged.get();
    }

    private List<OnPlant> judgeAll() {
        Checks.notInterrupted();
        plants.get(0).figures();
        Parallel.indices(plants.size(), plants.size() > 2)
                .forEach(i -> plants.get(i).figures());
        responses.clear();
        return plants;
    }

    /** On every plant. */
    public boolean isStable() {
        return plants.stream().allMatch(OnPlant::isStable);
    }

    /** The largest modulus of a pole on any plant. */
    public double spectralRadius() {
        return plants.stream().mapToDouble(OnPlant::spectralRadius).max().orElseThrow();
    }

    /** The first of the plants on which the figure is highest. */
    static Worst worst(List<OnPlant> plants, Function<WholeLoop.Figures, PeakSearch.Peak> which) {
        return plants.stream()
                .map(plant -> plant.figure(which))
                .reduce((first, second) -> second.value() > first.value() ? second : first)
                .orElseThrow();
    }

    public Worst degradation() {
        return worst(judged(), WholeLoop.Figures::degradation);
    }

    public Worst noiseRatio() {
        return worst(judged(), WholeLoop.Figures::noiseRatio);
    }

    public Worst peakSensitivity() {
        return worst(judged(), WholeLoop.Figures::sensitivity);
    }

    /** The worst {@link OnPlant#objective}. */
    public double objective() {
        return judged().stream().mapToDouble(OnPlant::objective).max().orElseThrow();
    }

    /** Whether the nominal loop is stable but has a pole nearer to z = 1 than {@link LoopAtPeriod#sluggishRadius}. */
    public boolean isSluggish() {
        double reach = 1 - loop.sluggishRadius();
        return plants.get(0).isStable()
                && plants.get(0).poles().stream()
                        .anyMatch(pole -> pole.minus(Complex.ONE).abs() < reach);
    }
}
