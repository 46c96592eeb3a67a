package org.intersample.io.internal.model;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Model;
import org.intersample.core.lti.TransferMatrix;
import org.intersample.io.internal.decode.PidCall;
import org.intersample.io.internal.realization.EntryRealizer;

/**
 * A model as it was read: either whole, as the only entry, or as rows of scalar entries that may differ in their dead times.
 *
 * @param source how it was given, in a few words
 * @param pid present as long as the model is one of MATLAB's PID controllers, unchanged
 */
public record ModelGrid<M extends Model<M>>(List<List<M>> rows, String source, Optional<PidCall> pid) {
    ModelGrid(List<List<M>> rows, String source) {
        this(rows, source, Optional.empty());
    }

    /** This model, which is that PID controller if there is one. */
    ModelGrid<M> being(Optional<PidCall> controller) {
        return new ModelGrid<>(rows, source, controller.or(() -> pid));
    }

    static <M extends Model<M>> ModelGrid<M> of(M model, String source) {
        return new ModelGrid<>(List.of(List.of(model)), source);
    }

    ModelGrid<M> from(String other) {
        return new ModelGrid<>(rows, other, pid);
    }

    boolean isWhole() {
        return rows.size() == 1 && rows.get(0).size() == 1;
    }

    int outputs() {
        return isWhole() ? rows.get(0).get(0).outputs() : rows.size();
    }

    int inputs() {
        return isWhole() ? rows.get(0).get(0).inputs() : rows.get(0).size();
    }

    M entry(int output, int input) {
        return isWhole()
                ? rows.get(0).get(0).channel(output, input)
                : rows.get(output).get(input);
    }

    interface EntryChange<M> {
        M apply(M entry, int output, int input);
    }

    ModelGrid<M> withEachEntry(EntryChange<M> change) {
        return new ModelGrid<>(
                IntStream.range(0, outputs())
                        .mapToObj(i -> IntStream.range(0, inputs())
                                .mapToObj(j -> change.apply(entry(i, j), i, j))
                                .toList())
                        .toList(),
                source);
    }

    /** One model. Entries with different dead times are refused, without a place. */
    public M joined(TimeDomain<M> domain) {
        return isWhole() ? rows.get(0).get(0) : domain.assembled(EntryRealizer.realize(rows), rows);
    }

    /** A discrete grid has no dead times to keep apart. */
    ModelGrid<M> joinedIfDiscrete(TimeDomain<M> domain) {
        return domain instanceof TimeDomain.Discrete
                ? of(joined(domain), source).being(pid)
                : this;
    }

    /** Present if the dead times of the entries differ. */
    public static Optional<TransferMatrix> withOwnDelays(ModelGrid<ContinuousModel> grid) {
        return delays(grid.rows).length > 1 ? Optional.of(TransferMatrix.of(grid.rows)) : Optional.empty();
    }

    /** The distinct dead times of the entries that are not zero, in rising order. */
    static double[] delays(List<List<ContinuousModel>> rows) {
        return rows.stream()
                .flatMap(List::stream)
                .filter(entry -> entry.order() > 0 || !entry.d().isZero() || !entry.isProper())
                .mapToDouble(ContinuousModel::delay)
                .distinct()
                .sorted()
                .toArray();
    }
}
