package org.intersample.core.structure.internal;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;

/** A controller as code computes it: taps in direct form, beside a recursive network. */
public record Structure(List<Matrix> taps, Network network) {
    public Structure {
        taps = List.copyOf(taps);
    }

    public int inputs() {
        return taps.get(0).columns();
    }

    public int outputs() {
        return taps.get(0).rows();
    }

    /** Per sample: one for each tap, whatever its value, and those of the network. */
    public int multiplications() {
        return taps.size() * inputs() * outputs() + network.multiplications();
    }

    public Structure rounded(DoubleUnaryOperator round) {
        return new Structure(
                taps.stream()
                        .map(tap -> Matrix.of(tap.rows(), tap.columns(), (i, j) -> round.applyAsDouble(tap.get(i, j))))
                        .toList(),
                network.rounded((row, column) -> round.applyAsDouble(network.coefficient(row, column))));
    }

    /** With every output multiplied by the factor. The states and the poles stay as they are. */
    public Structure times(double factor) {
        return new Structure(
                taps.stream().map(tap -> tap.times(factor)).toList(),
                network.rounded(
                        (row, column) -> network.coefficient(row, column) * (row < network.signals() ? 1 : factor)));
    }

    public boolean isFinite() {
        Realization recursion = network.realization();
        return Stream.concat(taps.stream(), Stream.of(recursion.a(), recursion.b(), recursion.c()))
                .allMatch(Matrix::isFinite);
    }

    /** The poles of the network. */
    public List<Complex> poles() {
        return Eigenvalues.of(network.realization().a());
    }

    public Realization realization() {
        return Realization.fir(taps).plus(network.realization());
    }

    /** The sum of the taps, which is the gain of the FIR part for a steady input. */
    public Matrix tapSum() {
        return taps.stream().reduce(Matrix::plus).orElseThrow();
    }

    /** Such as "64 taps and 1 state in parallel sections". */
    public String description() {
        String fir = taps.size() == 1 ? "a gain" : taps.size() + " taps";
        return network.order() == 0
                ? fir
                : fir + " and " + network.order() + (network.order() == 1 ? " state in " : " states in ")
                        + network.form();
    }
}
