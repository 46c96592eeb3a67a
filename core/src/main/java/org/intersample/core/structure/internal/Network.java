package org.intersample.core.structure.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;

/**
 * The recursive part of a controller as the sums that code computes in each sample. The rows of the weights give the links,
 * the next states and the outputs, in that order. The columns are the links, the states and the inputs. A link is a signal
 * between two sections, and depends on earlier links only.
 *
 * @param form the structure in words
 */
public record Network(String form, int links, int order, Matrix weights) {
    public static Network of(String form, Realization model) {
        return new Network(form, 0, model.order(), Matrix.blocks(model.a(), model.b(), model.c(), model.d()));
    }

    /** The links and the states, which come before the outputs among the rows and before the inputs among the columns. */
    public int signals() {
        return links + order;
    }

    /** Scalar sections, each feeding the next. */
    public static Network cascade(List<Realization> sections) {
        int links = sections.size() - 1;
        int order = sections.stream().mapToInt(Realization::order).sum();
        int outside = links + order;
        double[][] weights = new double[outside + 1][outside + 1];
        int first = links;
        for (int k = 0; k <= links; k++) {
            Realization section = sections.get(k);
            int in = k == 0 ? outside : k - 1;
            int out = k == links ? outside : k;
            weights[out][in] = section.d().get(0, 0);
            for (int i = 0; i < section.order(); i++) {
                weights[first + i][in] = section.b().get(i, 0);
                weights[out][first + i] = section.c().get(0, i);
                for (int j = 0; j < section.order(); j++) {
                    weights[first + i][first + j] = section.a().get(i, j);
                }
            }
            first += section.order();
        }
        return new Network("cascaded sections", links, order, Matrix.of(weights));
    }

    /**
     * Whether a row gives its state's change rather than its next value. The coefficient is then a − 1, which keeps all the
     * digits of a slow pole's distance from 1 (the delta operator: Middleton and Goodwin, IEEE TAC 31(11), 1986).
     */
    public boolean accumulates(int row) {
        return row >= links && row < links + order && weights.get(row, row) > 0.5;
    }

    /** The number that the code multiplies by. */
    public double coefficient(int row, int column) {
        return weights.get(row, column) - offset(row, column);
    }

    /** With each coefficient replaced by the given one. */
    public Network rounded(Matrix.Entries coefficients) {
        return new Network(
                form,
                links,
                order,
                Matrix.of(weights.rows(), weights.columns(), (i, j) -> coefficients.at(i, j) + offset(i, j)));
    }

    /** Coefficients other than 0 and ±1. */
    public int multiplications() {
        return (int) IntStream.range(0, weights.rows())
                .mapToLong(i -> IntStream.range(0, weights.columns())
                        .mapToDouble(j -> Math.abs(coefficient(i, j)))
                        .filter(size -> size != 0 && size != 1)
                        .count())
                .sum();
    }

    /** The same system with the links eliminated. */
    public Realization realization() {
        Realization all = withLinksAsOutputs();
        return all.channels(links, all.outputs(), 0, all.inputs());
    }

    /** The system whose outputs are the links and then the outputs, by forward substitution. */
    public Realization withLinksAsOutputs() {
        double[][] rows = weights.toArray();
        for (double[] row : rows) {
            for (int link = 0; link < links; link++) {
                double weight = row[link];
                row[link] = 0;
                if (weight != 0) {
                    RowKernels.add(row, 0, weight, rows[link]);
                }
            }
        }
        Matrix all = Matrix.of(rows);
        int end = links + order;
        Matrix outputs = Matrix.stack(all.rows(0, links), all.rows(end, all.rows()));
        return new Realization(
                all.block(links, end, links, end),
                all.block(links, end, end, all.columns()),
                outputs.columns(links, end),
                outputs.columns(end, all.columns()));
    }

    private int offset(int row, int column) {
        return row == column && accumulates(row) ? 1 : 0;
    }
}
