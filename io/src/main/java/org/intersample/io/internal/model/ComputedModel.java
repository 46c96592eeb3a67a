package org.intersample.io.internal.model;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.expression.Symbols;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.lti.ContinuousModel;
import org.intersample.core.lti.Model;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.decode.Value;
import org.intersample.io.internal.script.Scripts;

/** Reads a model that the evaluator computed, from a script or from a call in a problem file. */
final class ComputedModel {
    private static final List<String> FUNCTIONS = List.of(
            "tf",
            "zpk",
            "ss",
            "dss",
            "filt",
            "pid",
            "pidstd",
            "pid2",
            "pidstd2",
            "series",
            "parallel",
            "feedback",
            "minreal",
            "pade",
            "c2d",
            "append",
            "blkdiag",
            "inv",
            "eye",
            "diag",
            "db2mag",
            "lti",
            "TransferFunction",
            "StateSpace",
            "ZerosPolesGain");
    /** A pole and a zero this close, relative to their size, differ by rounding alone. */
    private static final double CANCELLING = 1e-7;
    /** Relative to the fastest pole, a computed root may miss its place by this. */
    private static final double ROUNDING = 1e-14;
    /** Beyond this order, the zeros are not computed just for a warning. */
    private static final int MOST_CHECKED = 60;

    private ComputedModel() {}

    /** Whether the text calls a function that builds or connects models. */
    static boolean isCall(String text, Symbols symbols) {
        for (String function : FUNCTIONS) {
            for (int at = text.indexOf(function); at >= 0; at = text.indexOf(function, at + 1)) {
                int end = at + function.length();
                boolean starts = at == 0 || !Character.isUnicodeIdentifierPart(text.charAt(at - 1));
                if (starts
                        && (text.startsWith("(", end) || text.startsWith(" (", end))
                        && !symbols.declared().contains(function)) {
                    return true;
                }
            }
        }
        return false;
    }

    static <M extends Model<M>> ModelGrid<M> called(String text, PlacedValue field, TimeDomain<M> domain) {
        field.check(() -> refuseDecimalCommas(text));
        Value value = field.placing(() -> Scripts.expression(text, field.symbols(), field.line()));
        return read(field.item(value), domain).from("call");
    }

    static <M extends Model<M>> ModelGrid<M> read(PlacedValue field, TimeDomain<M> domain) {
        ModelGrid<M> grid = ModelReader.inline(field, domain);
        if (grid.outputs() * grid.inputs() == 1
                && grid.entry(0, 0) instanceof ContinuousModel model
                && model.order() <= MOST_CHECKED) {
            field.placing(() -> hiddenPole(model))
                    .ifPresent(
                            pole -> field.warn(
                                    "a zero cancels the pole at " + pole + ", which is not stable. Both are kept, so"
                                            + " no loop with this model is stable; if they come only from the algebra, apply minreal"));
        }
        return grid;
    }

    /** As in pid(2,5, 1) or [0,5 1], where commas between digits stand beside another separator and no point is used. */
    private static void refuseDecimalCommas(String text) {
        Pattern tight = Pattern.compile("\\d,\\d");
        Pattern spaced = Pattern.compile(", \\S|\\d -?\\d");
        for (String list : text.split("[()\\[\\];]", -1)) {
            if (!text.contains(".")
                    && tight.matcher(list).find()
                    && spaced.matcher(list).find()) {
                throw new BadInputException("a comma in " + Messages.quoted(list)
                        + " may be a decimal comma; write decimals with a point, and a space after each comma");
            }
        }
    }

    private static Optional<Complex> hiddenPole(ContinuousModel model) {
        double rounding = ROUNDING * Eigenvalues.largestModulus(model.poles());
        List<Complex> lasting =
                model.poles().stream().filter(pole -> pole.re() >= -rounding).toList();
        List<Complex> zeros = lasting.isEmpty() ? List.of() : model.zeros();
        return lasting.stream()
                .filter(pole ->
                        zeros.stream().anyMatch(zero -> zero.minus(pole).abs() <= CANCELLING * pole.abs() + rounding))
                .findFirst();
    }
}
