package org.intersample.core.inversion.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Lazy;
import org.intersample.core.inversion.internal.reference.PiecewisePolynomial;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.ZeroPoleGain;
import org.intersample.core.lti.internal.Realizations;
import org.intersample.core.zoh.internal.Plants;

/**
 * Between the user's problem and its {@link TrackingProblem}. Dead time is taken out by advancing the references. References that start away from 0 are taken
 * relative to that equilibrium.
 */
public final class ShiftedProblem {
    private final TrackingProblem problem;
    private final double delay;
    private final double[] restingOutputs;
    private final double[] restingInputs;
    private final Lazy<QuadraturePanels> panels;

    public ShiftedProblem(ContinuousModel plant, double period, int samples, List<PiecewisePolynomial> references) {
        this.delay = plant.delay();
        ContinuousModel model = plant.isScalar()
                ? minimal(Plants.roots(plant))
                : Realizations.continuous(
                        reached(reached(Realizations.undelayed(plant).pruned()).transpose())
                                .transpose());
        this.problem = TrackingProblem.of(
                model,
                period,
                samples,
                references.stream()
                        .map(reference -> reference.shifted(delay, reference.initialValue()))
                        .toList());
        this.restingOutputs = references.stream()
                .mapToDouble(PiecewisePolynomial::initialValue)
                .toArray();
        this.restingInputs = equilibrium(model, restingOutputs);
        this.panels = new Lazy<>(() -> new QuadraturePanels(problem));
    }

    /** Without the poles that a zero cancels: from rest they never move, and no input steers them. */
    public static ZeroPoleGain cancelled(ZeroPoleGain roots) {
        List<Complex> poles = new ArrayList<>(roots.poles());
        List<Complex> zeros = new ArrayList<>();
        for (Complex zero : roots.zeros()) {
            poles.stream()
                    .filter(pole ->
                            pole.minus(zero).abs() <= 1e-10 * zero.abs() && (pole.im() == 0) == (zero.im() == 0))
                    .findFirst()
                    .ifPresentOrElse(poles::remove, () -> zeros.add(zero));
        }
        return new ZeroPoleGain(zeros, poles, roots.gain());
    }

    private static ContinuousModel minimal(ZeroPoleGain roots) {
        return Models.zpk(cancelled(roots));
    }

    /** Without the states that no input reaches, as when the entries of a transfer matrix share a pole. They would count as zeros. */
    private static Realization reached(Realization model) {
        Realization balanced = model.balanced();
        Matrix basis =
                ReachableSubspace.of(balanced.a()::times, balanced.b(), 1e-11).basis();
        return basis.rows() == model.order() ? model : balanced.projected(basis, basis.transpose());
    }

    private static double[] equilibrium(ContinuousModel plant, double[] outputs) {
        if (Arrays.stream(outputs).allMatch(value -> value == 0)) {
            return outputs.clone();
        }
        if (Plants.snapped(plant.zeros(), Eigenvalues.largestModulus(plant.poles()))
                .contains(Complex.ZERO)) {
            throw new BadInputException(
                    "reference",
                    "the reference starts at rest away from 0, but a plant with a zero at s = 0 can rest only at 0; subtract the first value");
        }
        int n = plant.order();
        Realization model = Realizations.undelayed(plant).balanced();
        return Matrix.blocks(model.a(), model.b(), model.c(), model.d())
                .solve(Matrix.stack(Matrix.zeros(n, 1), Matrix.column(outputs)))
                .rows(n, n + outputs.length)
                .transpose()
                .toArray()[0];
    }

    public TrackingProblem problem() {
        return problem;
    }

    public double delay() {
        return delay;
    }

    public double restingOutput(int channel) {
        return restingOutputs[channel];
    }

    public double restingInput(int channel) {
        return restingInputs[channel];
    }

    public QuadraturePanels panels() {
        return panels.get();
    }

    public TrackingSimulation simulation() {
        return new TrackingSimulation(problem, panels());
    }
}
