package org.intersample.core.lti;

import java.util.List;
import org.intersample.core.BadInputException;
import org.intersample.core.Limits;
import org.intersample.core.internal.Checks;

/**
 * A plant given entry by entry, where each entry may have its own dead time. It is no {@link ContinuousModel}, which has one
 * dead time for all inputs, so no function can take it and lose a delay. Immutable.
 *
 * <pre>{@code
 * TransferMatrix column = TransferMatrix.of(List.of(
 *         List.of(tf("12.8exp(-s)/(16.7s+1)"), tf("-18.9exp(-3s)/(21s+1)")),
 *         List.of(tf("6.6exp(-7s)/(10.9s+1)"), tf("-19.4exp(-3s)/(14.4s+1)"))));
 * }</pre>
 */
public final class TransferMatrix {
    private final List<List<ContinuousModel>> rows;

    private TransferMatrix(List<List<ContinuousModel>> rows) {
        this.rows = rows;
    }

    /** From one row for each output, which holds one scalar model for each input. */
    public static TransferMatrix of(List<List<ContinuousModel>> rows) {
        Checks.inRange("the number of rows", rows.size(), 1, Limits.channels());
        Checks.inRange("the number of columns", rows.get(0).size(), 1, Limits.channels());
        if (rows.stream().anyMatch(row -> row.size() != rows.get(0).size())) {
            throw new BadInputException("the rows of the transfer matrix differ in length; give each "
                    + rows.get(0).size() + " entries");
        }
        if (!rows.stream().flatMap(List::stream).allMatch(ContinuousModel::isScalar)) {
            throw new BadInputException(
                    "an entry of the transfer matrix has several inputs or outputs; give a scalar model for each entry");
        }
        return new TransferMatrix(rows.stream().map(List::copyOf).toList());
    }

    public int inputs() {
        return rows.get(0).size();
    }

    public int outputs() {
        return rows.size();
    }

    /** The path from one input to one output, counted from 0, with its dead time. */
    public ContinuousModel channel(int output, int input) {
        return rows.get(Checks.inRange("output", output, 0, outputs() - 1))
                .get(Checks.inRange("input", input, 0, inputs() - 1));
    }

    @Override
    public String toString() {
        return outputs() + "x" + inputs() + " transfer matrix with a dead time for each entry";
    }
}
