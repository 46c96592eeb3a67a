package org.intersample.core.structure.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Lazy;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;

/**
 * Chooses the structure of a controller by what rounding does to it. A structure is accurate if, with its coefficients rounded, it
 * keeps the poles and the frequency response. Each candidate is built on first use, and most controllers need only the first.
 */
public final class StructureChoice {
    /** The change of the response, relative to the gain, that an accurate structure may show with 24-bit coefficients. */
    public static final double SINGLE_TOLERANCE = 1e-4;
    /** The same with 53-bit coefficients, where the change of coordinates is what costs digits. */
    public static final double DOUBLE_TOLERANCE = 1e-8;
    /** Harm to a pole counts as this change of the response, which is past both tolerances. */
    private static final double POLE_PENALTY = 1e-3;

    private final Structure given;
    private final int modalCost;
    private final Lazy<List<Complex>> poles;
    private final Lazy<ResponseGrid> grid;
    private final List<Lazy<Optional<Structure>>> candidates = new ArrayList<>();

    /**
     * Prepares the choice.
     *
     * @param recursion the strictly proper part beside the taps
     * @param roots factors a scalar system
     */
    public StructureChoice(List<Matrix> taps, Realization recursion, Function<Realization, Roots> roots) {
        Realization needed = recursion.pruned();
        this.given = new Structure(taps, CandidateNetworks.asGiven(needed));
        int channels = needed.inputs() + needed.outputs();
        this.modalCost = (channels == 2 ? 2 : 2 + channels) * needed.order();
        this.poles = new Lazy<>(() -> Eigenvalues.of(needed.a()));
        this.grid = new Lazy<>(() -> new ResponseGrid(taps, needed, poles.get()));
        for (Supplier<Network> network : CandidateNetworks.of(needed, poles, () -> roots.apply(needed))) {
            candidates.add(new Lazy<>(() -> {
                try {
                    return Optional.of(new Structure(taps, network.get()));
                } catch (NoSolutionException | BadInputException unsuitable) {
                    // Poles that cannot be separated, or a gain that overflows, rule out this candidate alone.
                    return Optional.empty();
                }
            }));
        }
    }

    /** The recursive part of a controller with several inputs in parallel sections, or as given if those are not accurate. */
    public static Realization modal(List<Matrix> taps, Realization recursion) {
        StructureChoice choice = new StructureChoice(taps, recursion, scalar -> {
            throw new IllegalArgumentException("only a scalar system has cascaded sections");
        });
        return choice.candidates
                .get(0)
                .get()
                .filter(parallel -> recursion.order() > 1 && choice.isAccurate(parallel))
                .orElse(choice.given)
                .network()
                .realization();
    }

    private boolean isAccurate(Structure structure) {
        try {
            return harm(structure) <= DOUBLE_TOLERANCE;
        } catch (NoSolutionException overflow) {
            return false;
        }
    }

    /** The nearest float. Subnormal ones become 0, as many processors treat them. */
    public static double toSingle(double value) {
        float nearest = (float) value;
        return Math.abs(nearest) < Float.MIN_NORMAL ? 0 : nearest;
    }

    /** The poles of the recursive part. */
    public List<Complex> poles() {
        return poles.get();
    }

    public ResponseGrid grid() {
        return grid.get();
    }

    /** Every structure that could be built, those with the least rounding noise first. They are built as the stream advances. */
    public Stream<Structure> candidates() {
        return candidates.stream().map(Lazy::get).filter(Optional::isPresent).map(Optional::get);
    }

    /**
     * The structure of the exported code: the first that is accurate in single and double precision and costs no more than the modal
     * form. Failing that, the best in double precision.
     */
    public Structure preferred() {
        if (given.network().order() == 0) {
            return given;
        }
        if (given.network().order() == 1) {
            // One state has only one form, so there is nothing to compare.
            return candidates().findFirst().filter(Structure::isFinite).orElse(given);
        }
        try {
            return candidates()
                    .filter(candidate -> isCheap(candidate)
                            && harm(candidate) <= DOUBLE_TOLERANCE
                            && harm(candidate.rounded(StructureChoice::toSingle)) <= SINGLE_TOLERANCE)
                    .findFirst()
                    .or(() -> best(value -> value, DOUBLE_TOLERANCE))
                    .orElse(given);
        } catch (NoSolutionException overflow) {
            // With no response to compare, only the matrices as given are known to be right.
            return given;
        }
    }

    /**
     * The first accurate structure that costs no more than the modal form; or the cheapest accurate one; or the one that changes least.
     *
     * @return it as rounded; empty if every candidate overflows or turns unstable
     */
    public Optional<Structure> best(DoubleUnaryOperator round, double tolerance) {
        List<Structure> accurate = new ArrayList<>();
        NavigableMap<Double, Structure> inaccurate = new TreeMap<>();
        for (Lazy<Optional<Structure>> candidate : candidates) {
            Structure rounded =
                    candidate.get().map(found -> found.rounded(round)).orElse(null);
            if (rounded == null) {
                continue;
            }
            double harm = harm(rounded);
            if (harm <= tolerance && isCheap(rounded)) {
                return Optional.of(rounded);
            } else if (harm <= tolerance) {
                accurate.add(rounded);
            } else if (Double.isFinite(harm)) {
                inaccurate.putIfAbsent(harm, rounded);
            }
        }
        return accurate.stream()
                .min(Comparator.comparingInt(Structure::multiplications))
                .or(() -> inaccurate.values().stream().findFirst());
    }

    /** The largest relative change of the response, raised if poles suffer. Infinite if the structure overflows or turns unstable. */
    public double harm(Structure rounded) {
        if (!rounded.isFinite()) {
            return Double.POSITIVE_INFINITY;
        }
        PoleChange change = PoleChange.between(poles(), rounded.poles());
        return change == PoleChange.UNSTABLE
                ? Double.POSITIVE_INFINITY
                : Math.min(
                                grid().largestChange(rounded, ResponseGrid.LOCAL_FLOOR)
                                        .share(),
                                Double.MAX_VALUE)
                        + (change == PoleChange.NONE ? 0 : POLE_PENALTY);
    }

    private boolean isCheap(Structure structure) {
        return structure.network().multiplications() <= modalCost;
    }
}
