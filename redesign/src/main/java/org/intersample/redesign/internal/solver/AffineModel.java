package org.intersample.redesign.internal.solver;

import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import org.intersample.core.internal.Lazy;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.ComplexMatrix;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.lifting.internal.FiniteLifting;
import org.intersample.lifting.internal.LevelSearch;
import org.intersample.lifting.internal.LongFirGain;
import org.intersample.lifting.internal.ScatteringTriple;
import org.intersample.redesign.internal.structure.ControllerStructure;

/** The first-order closed loop G₁ + G₂·K·G₃ as state-space matrices, for the checks that need no frequency grid. */
public final class AffineModel {
    private final Realization plant;
    private final Realization left;
    private final Realization right;
    private final ControllerStructure structure;
    private final double slowest;

    public AffineModel(FiniteLifting lifting, ControllerStructure structure) {
        this.plant = lifting.model();
        this.structure = structure;
        int w = plant.inputs() - structure.outputs();
        int z = plant.outputs() - structure.inputs();
        this.left = plant.channels(0, z, w, plant.inputs()).pruned();
        this.right = plant.channels(z, plant.outputs(), 0, w).pruned();
        this.slowest = Eigenvalues.of(plant.shifted(-1).a()).stream()
                .mapToDouble(Complex::abs)
                .reduce(1, Math::min);
    }

    /** G₁. */
    Realization offset() {
        return plant.channels(0, left.outputs(), 0, right.inputs());
    }

    /**
     * G₂·K·G₃. An integrator in K cancels against the zero that the analog integrator puts in G₂, and is dropped.
     * Empty if a pole on the unit circle does not cancel, so that the gain is infinite.
     */
    Optional<Realization> through(Realization controller) {
        Realization product = right.then(controller).then(left);
        if (Eigenvalues.of(controller.a()).stream().noneMatch(pole -> Math.abs(pole.abs() - 1) < 1e-4 * slowest)) {
            return Optional.of(product);
        }
        Realization.Parts parts = product.split(pole -> Math.abs(pole.abs() - 1) < 1e-4 * slowest);
        ToDoubleFunction<Realization> size = part -> new Resolvent(part.shifted(-1))
                .at(Resolvent.onCircle(slowest))
                .map(ComplexMatrix::norm2)
                .orElse(Double.POSITIVE_INFINITY);
        return size.applyAsDouble(parts.selected()) <= 1e-7 * size.applyAsDouble(parts.rest())
                ? Optional.of(parts.rest())
                : Optional.empty();
    }

    /** Proves, when asked, an upper bound on the peak gain of a solution at all frequencies; empty if that gain is infinite. */
    public Optional<DoubleSupplier> upperBound(Solution solution, double tolerance) {
        double[] x = solution.x();
        Optional<Realization> recursive = structure.states() == 0
                ? Optional.of(Realization.gain(Matrix.zeros(left.outputs(), right.inputs())))
                : through(structure.recursion(x).shifted(1));
        return recursive.map(part -> () -> upperBound(x, part, solution.peak(), tolerance));
    }

    private double upperBound(double[] x, Realization recursive, double peak, double tolerance) {
        Lazy<Realization> loop = new Lazy<>(
                () -> plant.closedBy(Realization.fir(structure.tapsOf(x))).plus(recursive));
        // The Riccati equation needs a stable system.
        boolean unstable = Eigenvalues.largestModulus(Eigenvalues.of(recursive.a())) > 1;
        Lazy<Double> ofUnstable =
                new Lazy<>(() -> Realizations.discrete(loop.get(), 1).peakGain().upper());
        DoublePredicate dense = level -> unstable
                ? ofUnstable.get() < level
                : ScatteringTriple.ofStep(loop.get(), level)
                        .map(ScatteringTriple::staysBelowLevel)
                        .orElse(false);
        if (!LongFirGain.pays(structure.taps(), plant.order() + recursive.order())) {
            return unstable
                    ? ofUnstable.get()
                    : LevelSearch.widened(peak, tolerance, dense).upper();
        }
        Realization idle = Realization.gain(Matrix.zeros(structure.inputs(), structure.outputs()));
        LongFirGain gain = new LongFirGain(plant.plus(recursive.append(idle)), structure.firPart(x));
        return LevelSearch.widened(peak, tolerance, level -> gain.isBelow(level).orElseGet(() -> dense.test(level)))
                .upper();
    }
}
