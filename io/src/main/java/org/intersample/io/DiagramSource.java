package org.intersample.io;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.intersample.core.diagram.Diagram;
import org.intersample.io.internal.Line;
import org.intersample.io.internal.Section;

/** How a problem file gives a diagram: as equations, or as a plain loop that only a diagram can judge. */
sealed interface DiagramSource permits EquationKeys, TwoDegreeLoop {
    /** Empty for a plain loop, u = K(r − y). */
    static Optional<DiagramSource> of(Section file) {
        if (EquationKeys.areIn(file)) {
            return Optional.of(new EquationKeys(file));
        }
        return TwoDegreeLoop.isIn(file) ? Optional.of(new TwoDegreeLoop(file)) : Optional.empty();
    }

    /** With these parameters or gains in place of the nominal ones. */
    Diagram at(Map<String, Double> values);

    Diagram variant(Section variants, String name);

    /** The present values of the gains under {@code tune}. */
    Map<String, Double> gains();

    /** The file's lines of the diagram's list of this name. Empty if they are not the user's own. */
    List<Line> lines(String key);
}
