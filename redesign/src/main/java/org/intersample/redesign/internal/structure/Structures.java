package org.intersample.redesign.internal.structure;

import java.util.ArrayList;
import java.util.List;
import org.intersample.core.BadInputException;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Schur;

/** The structures of the designs on the exact error, which keep some of the analog controller's poles beside what is free. */
public final class Structures {
    /** The local searches hold one Hessian entry for each pair of K's entries at each frequency. */
    private static final int MOST_ENTRIES = 64;

    private Structures() {}

    /** FIR filters beside the kept poles, so that K is linear in x. */
    public static ControllerStructure fir(int taps, KeptParts kept, double period) {
        return beside(taps, Realization.gain(kept.fixed().d()), kept, period);
    }

    /** All controllers near the start with its order, beside the kept poles. */
    public static ControllerStructure around(Realization start, KeptParts kept, double period) {
        return beside(1, start, kept, period);
    }

    /** In Schur form, the start's poles move with A's diagonal and subdiagonal. The adjustable poles have a free C. */
    private static ControllerStructure beside(int taps, Realization start, KeptParts kept, double period) {
        requireFewEntries(start);
        Realization all = schurForm(start).plus(schurForm(kept.adjustable())).plus(schurForm(kept.fixed()));
        int n = start.order();
        int size = all.order();
        List<ControllerStructure.Position> free = new ArrayList<>();
        for (int i = 0; i < n; i++) {
            addAll(free, i, i + 1, Math.max(0, i - 1), i + 1);
        }
        // With one input, C alone reaches every numerator.
        addAll(free, 0, start.inputs() > 1 ? n : 0, size, size + start.inputs());
        addAll(free, size, size + start.outputs(), 0, n + kept.adjustable().order());
        return new ControllerStructure(taps, all, free, PoleRegion.ANYWHERE, kept.dcGain(), period);
    }

    /** The first samples of a discrete model's impulse response. */
    public static List<Matrix> impulseResponse(Realization model, int count) {
        List<Matrix> taps = new ArrayList<>(List.of(model.d()));
        for (Matrix state = model.b(); taps.size() < count; state = model.a().times(state)) {
            taps.add(model.c().times(state));
        }
        return taps;
    }

    static void requireFewEntries(Realization controller) {
        int entries = controller.inputs() * controller.outputs();
        if (entries > MOST_ENTRIES) {
            throw new BadInputException(
                    "controller",
                    "the controller has " + entries + " entries, past the limit of " + MOST_ENTRIES
                            + " for this method; use iir or truncation");
        }
    }

    static void addAll(List<ControllerStructure.Position> free, int fromRow, int toRow, int fromColumn, int toColumn) {
        for (int i = fromRow; i < toRow; i++) {
            for (int j = fromColumn; j < toColumn; j++) {
                free.add(new ControllerStructure.Position(i, j));
            }
        }
    }

    /** The strictly proper part in Schur form, with A − I in place of A. */
    static Realization schurForm(Realization model) {
        Realization centred = model.shifted(-1);
        return turned(centred, Schur.of(centred.a()));
    }

    /** The strictly proper part in the states of a Schur form of its A. */
    static Realization turned(Realization model, Schur schur) {
        return new Realization(
                schur.t(),
                schur.q().transpose().times(model.b()),
                model.c().times(schur.q()),
                Matrix.zeros(model.outputs(), model.inputs()));
    }
}
