package org.intersample.redesign.internal.structure;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Schur;
import org.intersample.redesign.internal.loop.LoopAtPeriod;

/**
 * The structures of the designs for the whole loop. The residues of the kept poles change only as {@link KeptResidues} allows.
 */
public final class TunedStructures {
    /** Left free, poles run to z = −1 for a gain of a few percent, and the control rings. */
    public static final double LEFTMOST_POLE = -0.6;
    /** The disc of stable poles reaches this far left, so that a pair at a high frequency keeps some damping. */
    private static final double LEFT_EDGE = -0.9;
    /** A free pole may be this many times slower than the bandwidth, or than the slowest pole of the start by the next factor. */
    private static final double BELOW_BANDWIDTH = 100;

    private static final double BELOW_START = 4;
    /** Up to this order the chain form keeps its digits. */
    private static final int MOST_CHAINED = 8;

    /** A structure, a member of it, and the way back from any member to the two parts. */
    public record Start(ControllerStructure structure, List<Matrix> taps, int freeStates) {
        public double[] x() {
            return structure.member(taps);
        }

        /** With a zero on each of the deep notches, if it has the coefficients for that. */
        public Start keeping(List<GuardingNotch> notches, double period) {
            List<GuardingNotch> deep =
                    notches.stream().filter(GuardingNotch::isDeep).toList();
            if (deep.isEmpty()) {
                return this;
            }
            int keptGains = (structure.states() - freeStates) * structure.inputs();
            List<Integer> candidates = IntStream.range(0, structure.size() - keptGains)
                    .filter(structure::isInputGain)
                    .boxed()
                    .toList();
            return PinnedZeros.choose(structure, x(), candidates, deep, period)
                    .map(zeros -> new Start(structure.with(zeros), taps, freeStates))
                    .orElse(this);
        }

        public TunableController controller(double[] member) {
            Realization all = structure.recursion(member).shifted(1);
            Matrix states = Matrix.identity(all.order());
            Matrix free = states.rows(0, freeStates);
            Matrix kept = states.rows(freeStates, all.order());
            return new TunableController(
                    all.projected(kept, kept.transpose()),
                    Realization.fir(structure.tapsOf(member)).plus(all.projected(free, free.transpose())));
        }
    }

    private TunedStructures() {}

    /** Free taps beside the kept poles. The start's free part must be a shift register. */
    public static Start fir(TunableController start, LoopAtPeriod loop) {
        int taps = start.free().order() / start.free().inputs() + 1;
        return beside(
                Structures.impulseResponse(start.free(), taps),
                Realization.gain(start.kept().d()),
                new ArrayList<>(),
                PoleRegion.ANYWHERE,
                start,
                loop);
    }

    /** All controllers of the start's order with its kept poles, and with no more unstable poles than it has. */
    public static Start recursive(TunableController start, LoopAtPeriod loop) {
        Realization centred = start.free().shifted(-1);
        List<ControllerStructure.Position> free = new ArrayList<>();
        List<PoleRegion.Block> blocks = new ArrayList<>();
        Realization form = centred.outputs() == 1 && centred.order() <= MOST_CHAINED
                ? chain(centred, blocks, free)
                : schur(centred.balanced(), blocks, free);
        return beside(
                List.of(centred.d()),
                form,
                free,
                region(blocks, Eigenvalues.of(start.free().a()), loop),
                start,
                loop);
    }

    private static Start beside(
            List<Matrix> taps,
            Realization form,
            List<ControllerStructure.Position> free,
            PoleRegion region,
            TunableController start,
            LoopAtPeriod loop) {
        Structures.requireFewEntries(form);
        Realization all = form.plus(start.kept().shifted(-1));
        int size = all.order();
        Structures.addAll(free, 0, form.order(), size, size + all.inputs());
        // With one control, B alone reaches every numerator.
        Structures.addAll(free, size, all.outputs() > 1 ? size + all.outputs() : size, 0, form.order());
        for (int state = form.order(); state < size; state++) {
            Structures.addAll(free, state, state + 1, size, size + all.inputs());
        }
        ControllerStructure structure = new ControllerStructure(taps.size(), all, free, region, null, loop.period());
        return new Start(
                KeptResidues.span(start.kept().shifted(-1), loop.bandwidthAngle())
                        .map(structure::withLastWithin)
                        .orElse(structure),
                taps,
                form.order());
    }

    private static boolean isStable(Complex centred) {
        return centred.plus(Complex.ONE).abs() < 1;
    }

    /**
     * An observer form for one control, which stays observable wherever the poles move, even onto each other. With sections of two poles and of one:
     *
     * <pre>
     *         [a  σ    ]
     * A − I = [c  d  σ ]     C = [1 0 0], and a, c and λ are free.
     *         [      λ ]
     * </pre>
     */
    private static Realization chain(
            Realization model, List<PoleRegion.Block> blocks, List<ControllerStructure.Position> free) {
        int n = model.order();
        if (n == 0) {
            return model.withD(model.d().times(0));
        }
        List<Complex> poles = Eigenvalues.of(model.a());
        double link = Eigenvalues.largestModulus(poles);
        double[][] a = new double[n][n];
        // Row i of the change of states is C times the polynomial in A that the rows above it define.
        List<Matrix> rows = new ArrayList<>(List.of(model.c()));
        for (List<Complex> section : sections(poles)) {
            int i = rows.size() - 1;
            double centre = section.stream().mapToDouble(Complex::re).average().orElseThrow();
            Matrix moved = model.shifted(-centre).a().times(1 / link);
            blocks.add(new PoleRegion.Block(i, section.size(), isStable(section.get(0))));
            Structures.addAll(free, i, i + section.size(), i, i + 1);
            a[i][i] = centre;
            rows.add(rows.get(i).times(moved));
            if (section.size() == 2) {
                Complex half = section.get(0).minus(Complex.real(centre));
                a[i + 1][i] = half.times(half).re() / link;
                a[i + 1][i + 1] = centre;
                rows.add(rows.get(i + 1).times(moved).minus(rows.get(i).times(a[i + 1][i] / link)));
            }
        }
        for (int i = 0; i + 1 < n; i++) {
            a[i][i + 1] = link;
        }
        return new Realization(
                Matrix.of(a),
                Matrix.stack(rows.subList(0, n).toArray(Matrix[]::new)).times(model.b()),
                Matrix.identity(n).rows(0, 1),
                model.d().times(0));
    }

    /** Each complex pair, and the real poles two by two from the left, so that neighbours can become a pair. Stable and unstable poles stay apart. */
    private static List<List<Complex>> sections(List<Complex> sorted) {
        List<List<Complex>> sections = new ArrayList<>();
        sorted.stream().filter(pole -> pole.im() > 0).forEach(pole -> sections.add(List.of(pole, pole.conjugate())));
        for (boolean stable : List.of(true, false)) {
            List<Complex> real = sorted.stream()
                    .filter(pole -> pole.im() == 0 && isStable(pole) == stable)
                    .toList();
            for (int i = 0; i < real.size(); i += 2) {
                sections.add(real.subList(i, Math.min(i + 2, real.size())));
            }
        }
        return sections;
    }

    /** A Schur form. A complex pair moves with the first column of its block, and two real neighbours with all of theirs. */
    private static Realization schur(
            Realization model, List<PoleRegion.Block> blocks, List<ControllerStructure.Position> free) {
        Schur schur = Schur.of(model.a());
        List<Complex> poles = schur.eigenvalues();
        for (int i = 0; i < poles.size(); i += blocks.get(blocks.size() - 1).size()) {
            boolean stable = isStable(poles.get(i));
            boolean complex = poles.get(i).im() != 0;
            boolean realPair = !complex
                    && i + 1 < poles.size()
                    && poles.get(i + 1).im() == 0
                    && isStable(poles.get(i + 1)) == stable;
            int size = complex || realPair ? 2 : 1;
            blocks.add(new PoleRegion.Block(i, size, stable));
            Structures.addAll(free, i, i + size, i, i + (realPair ? 2 : 1));
        }
        return Structures.turned(model, schur);
    }

    /** The disc is centred on 0 if the start has poles too lightly damped for the smaller one. */
    private static PoleRegion region(List<PoleRegion.Block> blocks, List<Complex> poles, LoopAtPeriod loop) {
        List<Complex> stable = poles.stream().filter(pole -> pole.abs() < 1).toList();
        double gap = Math.min(
                -Math.expm1(-loop.bandwidthAngle() / BELOW_BANDWIDTH),
                (1 - Eigenvalues.largestModulus(stable)) / BELOW_START);
        double radius = (1 - gap - LEFT_EDGE) / 2;
        boolean fits = stable.stream()
                .allMatch(pole -> pole.minus(Complex.real(1 - gap - radius)).abs() < radius - gap);
        return new PoleRegion(blocks, LEFTMOST_POLE - 1, fits ? -gap - radius : -1, fits ? radius : 1 - gap);
    }
}
