package org.intersample.core.linalg.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;

/** The real Schur form A = Q·T·Qᵀ, with Q orthogonal and T quasi-triangular. Balance A first. */
public record Schur(Matrix q, Matrix t) {
    public static Schur of(Matrix a) {
        Lapack.Similarity schur = Lapack.schur(a);
        return new Schur(schur.q(), schur.form());
    }

    /** The eigenvalues in the order of T's diagonal. */
    public List<Complex> eigenvalues() {
        List<Complex> values = new ArrayList<>();
        while (values.size() < t.rows()) {
            int i = values.size();
            if (i + 1 < t.rows() && t.get(i + 1, i) != 0) {
                Complex upper = new Complex(
                        t.get(i, i), Math.sqrt(Math.abs(t.get(i + 1, i))) * Math.sqrt(Math.abs(t.get(i, i + 1))));
                values.add(upper);
                values.add(upper.conjugate());
            } else {
                values.add(Complex.real(t.get(i, i)));
            }
        }
        return values;
    }

    /** The form with the selected eigenvalues first. The test must treat conjugates alike. */
    public Schur withFirst(Predicate<Complex> select) {
        List<Complex> values = eigenvalues();
        boolean[] selected = new boolean[values.size()];
        for (int i = 0; i < selected.length; i++) {
            selected[i] = select.test(values.get(i));
        }
        Lapack.Similarity ordered = Lapack.reorder(new Lapack.Similarity(q, t), selected);
        return new Schur(ordered.q(), ordered.form());
    }
}
