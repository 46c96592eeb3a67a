package org.intersample.io.report;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Boxes from top to bottom, which are wired by the names of their signals. A signal that no box gives comes from outside. */
public record BlockDiagram(List<Box> boxes) {
    /**
     * One equation.
     *
     * @param label what it is, such as a task with its rate
     * @param digital whether it is drawn as a part of the controller
     * @param inputs each signal that it reads, with the sign to show at the arrow: 1, −1, or 0 for none
     */
    public record Box(String label, String text, boolean digital, List<String> outputs, Map<String, Integer> inputs) {
        public Box {
            outputs = List.copyOf(outputs);
            inputs = Collections.unmodifiableMap(new LinkedHashMap<>(inputs));
        }
    }

    public BlockDiagram {
        boxes = List.copyOf(boxes);
    }

    /** The drawing, as an SVG element that can also stand as a file. */
    public String svg() {
        return new DiagramDrawing(boxes).svg();
    }
}
