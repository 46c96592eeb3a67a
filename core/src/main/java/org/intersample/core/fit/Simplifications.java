package org.intersample.core.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.intersample.core.linalg.Complex;

/** The simpler models that lie one step from a given one, and that may fit as well once refined. */
final class Simplifications {
    /** How many of the closest pairs of a pole and a zero are tried. */
    private static final int PAIRS = 3;

    private record Pair(Complex zero, Complex pole, double distance) {}

    private final Factored model;
    private final boolean freeDelay;
    private final List<Factored> found = new ArrayList<>();

    private Simplifications(Factored model, boolean freeDelay) {
        this.model = model;
        this.freeDelay = freeDelay;
    }

    static List<Factored> of(Factored model, Samples samples, boolean freeDelay) {
        Simplifications steps = new Simplifications(model, freeDelay);
        steps.dropFastRoots(samples);
        steps.cancelPairs();
        steps.moveSlowRootsToZero(samples);
        steps.replaceDelay(samples);
        steps.mirror(samples);
        return steps.found;
    }

    private void dropFastRoots(Samples samples) {
        List<Complex> zeros = bySize(model.zeros());
        for (Complex zero : zeros.subList(Math.max(0, zeros.size() - 2), zeros.size())) {
            for (List<Complex> rest : lowered(zeros, zero, samples)) {
                addWithAndWithoutDelay(model.withZeros(rest));
            }
        }
        List<Complex> poles = bySize(model.poles());
        if (!poles.isEmpty()) {
            for (List<Complex> rest : lowered(poles, poles.get(poles.size() - 1), samples)) {
                addWithAndWithoutDelay(model.withPoles(rest));
            }
        }
        // Several zeros above the band can offset each other, so that none can go alone.
        List<Complex> inBand = new ArrayList<>(zeros);
        inBand.removeIf(zero -> zero.abs() > samples.highest());
        if (inBand.size() + 1 < zeros.size()) {
            addWithAndWithoutDelay(model.withZeros(inBand));
        }
    }

    /** The roots without this one and, for a pair, also with one real root of the same time constant in its place. */
    private static List<List<Complex>> lowered(List<Complex> roots, Complex root, Samples samples) {
        List<Complex> rest = without(roots, root);
        return root.im() == 0
                ? List.of(rest)
                : List.of(
                        rest,
                        with(
                                rest,
                                Refinement.bounded(Complex.real(-1 / Factored.timeConstant(root)), samples.reach())));
    }

    /** A zero that mirrors a pole counts as close too, since together they act as a dead time. */
    private void cancelPairs() {
        List<Pair> pairs = new ArrayList<>();
        for (Complex zero : model.zeros()) {
            for (Complex pole : model.poles()) {
                double distance = new Complex(Math.abs(zero.re()) - Math.abs(pole.re()), zero.im() - pole.im()).abs();
                pairs.add(new Pair(zero, pole, distance / (Math.abs(zero.re()) + Math.abs(pole.re()))));
            }
        }
        pairs.sort(Comparator.comparingDouble(Pair::distance));
        for (Pair pair : pairs.subList(0, Math.min(PAIRS, pairs.size()))) {
            List<Complex> zeros = without(model.zeros(), pair.zero());
            List<Complex> poles = without(model.poles(), pair.pole());
            List<Complex> oneZeroLess = pair.zero().im() == 0 ? zeros : with(zeros, flattened(pair.zero()));
            List<Complex> onePoleLess = pair.pole().im() == 0 ? poles : with(poles, flattened(pair.pole()));
            addWithAndWithoutDelay(model.withZeros(oneZeroLess).withPoles(onePoleLess));
            if (pair.zero().im() != 0 && pair.pole().im() != 0) {
                addWithAndWithoutDelay(model.withZeros(zeros).withPoles(poles));
            }
        }
    }

    private void moveSlowRootsToZero(Samples samples) {
        for (int power : new int[] {1, -1}) {
            List<Complex> roots = bySize(power > 0 ? model.poles() : model.zeros());
            if (roots.isEmpty() || roots.get(0).abs() > samples.lowest()) {
                continue;
            }
            Complex slowest = roots.get(0);
            List<Complex> rest = without(roots, slowest);
            found.add((power > 0 ? model.withPoles(rest) : model.withZeros(rest))
                    .withIntegrators(model.integrators() + power * Factored.degree(slowest)));
            if (slowest.im() != 0) {
                List<Complex> half = with(rest, Refinement.bounded(Complex.real(2 * slowest.re()), samples.reach()));
                found.add((power > 0 ? model.withPoles(half) : model.withZeros(half))
                        .withIntegrators(model.integrators() + power));
            }
        }
    }

    /** A short dead time may be nothing, or the trace of a fast pole or of a zero in the right half plane. */
    private void replaceDelay(Samples samples) {
        if (freeDelay && model.delay() > 0) {
            Factored prompt = model.withDelay(0);
            Complex root = Refinement.bounded(Complex.real(-1 / model.delay()), samples.reach());
            found.add(prompt);
            found.add(prompt.withPoles(with(model.poles(), root)));
            found.add(prompt.withZeros(with(model.zeros(), root.times(-1))));
        }
    }

    /** Noise can put a root on the wrong side if it is lightly damped or outside the band. A fast zero there lags as a pole does. */
    private void mirror(Samples samples) {
        for (Complex pole : model.poles()) {
            if (pole.re() > 0) {
                found.add(model.withPoles(with(without(model.poles(), pole), mirrored(pole))));
            }
        }
        for (Complex zero : model.zeros()) {
            if (zero.re() > 0) {
                List<Complex> rest = without(model.zeros(), zero);
                found.add(
                        zero.abs() > samples.highest()
                                ? model.withZeros(rest).withPoles(with(model.poles(), mirrored(zero)))
                                : model.withZeros(with(rest, mirrored(zero))));
            }
        }
    }

    /** Adds the model as it is, and also with the lag of the roots that it lost put into the dead time. */
    private void addWithAndWithoutDelay(Factored simpler) {
        found.add(simpler);
        double delay = Math.max(0, model.delay() + lag(model) - lag(simpler));
        if (freeDelay && delay != model.delay()) {
            found.add(simpler.withDelay(delay));
        }
    }

    private static double lag(Factored model) {
        double lag = 0;
        for (Complex pole : model.poles()) {
            lag += Factored.timeConstant(pole);
        }
        for (Complex zero : model.zeros()) {
            lag -= Factored.timeConstant(zero);
        }
        return lag;
    }

    private static Complex mirrored(Complex root) {
        return new Complex(-root.re(), root.im());
    }

    /** The real root of the same size, on the same side. */
    static Complex flattened(Complex root) {
        return Complex.real(Math.copySign(root.abs(), root.re()));
    }

    static List<Complex> bySize(List<Complex> roots) {
        List<Complex> sorted = new ArrayList<>(roots);
        sorted.sort(Comparator.comparingDouble(Complex::abs));
        return sorted;
    }

    static List<Complex> without(List<Complex> roots, Complex root) {
        List<Complex> rest = new ArrayList<>(roots);
        for (int k = 0; k < rest.size(); k++) {
            if (rest.get(k).re() == root.re() && rest.get(k).im() == root.im()) {
                rest.remove(k);
                break;
            }
        }
        return rest;
    }

    static List<Complex> with(List<Complex> roots, Complex root) {
        List<Complex> more = new ArrayList<>(roots);
        more.add(root);
        return more;
    }
}
