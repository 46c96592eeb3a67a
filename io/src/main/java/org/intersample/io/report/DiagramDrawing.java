package org.intersample.io.report;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Lays out a {@link BlockDiagram}. A signal that the next box reads goes straight down, one from outside enters from the left, and every other runs in a lane
 * on the right. So any number of boxes fits a page's width, and no wire crosses a box.
 */
final class DiagramDrawing {
    private static final int COLUMNS = 62;
    private static final double CHARACTER = 7.9;
    private static final int BOX_WIDTH = 520;
    private static final int LINE = 18;
    private static final int PORT = 20;
    private static final int GAP = 34;
    private static final int LANE = 14;
    private static final String FORWARD = "#1c2430";
    private static final String BACK = "#b3470a";

    private final List<BlockDiagram.Box> boxes;
    private final Map<String, Integer> owners = new HashMap<>();

    /** For each signal in a lane, the height at which it leaves its box and then those at which it enters others. */
    private final Map<String, List<Integer>> lanes = new LinkedHashMap<>();

    private final Map<String, Integer> exits = new HashMap<>();
    private final List<Entry> entries = new ArrayList<>();
    private final StringBuilder parts = new StringBuilder();
    private final int left;
    private final int right;
    private final int firstLane;

    private record Entry(String signal, int sign, int height, boolean isFeedback) {}

    DiagramDrawing(List<BlockDiagram.Box> boxes) {
        this.boxes = boxes;
        IntStream.range(0, boxes.size()).forEach(k -> boxes.get(k).outputs().forEach(name -> owners.put(name, k)));
        this.left = 10 + room(signal -> !owners.containsKey(signal));
        this.right = left + BOX_WIDTH;
        this.firstLane = right + room(owners::containsKey);
    }

    /** For the longest label of such a signal. */
    private int room(Predicate<String> chosen) {
        int longest = boxes.stream()
                .flatMap(box -> box.inputs().keySet().stream())
                .filter(chosen)
                .mapToInt(String::length)
                .max()
                .orElse(0);
        return (int) (CHARACTER * (longest + 2)) + 24;
    }

    private boolean goesStraight(String signal, int reader) {
        return owners.getOrDefault(signal, -2) == reader - 1;
    }

    String svg() {
        int top = 10;
        for (int k = 0; k < boxes.size(); k++) {
            top += box(k, top) + GAP;
        }
        int width = firstLane + LANE * drawLanes() + 10;
        int height = top - GAP + 10;
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" viewBox=\"0 0 " + width + " " + height
                + "\" width=\"" + width
                + "\" font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"13\">\n<title>The diagram as it was read</title>\n"
                + "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n" + parts + "</svg>";
    }

    /** Returns its height. */
    private int box(int index, int top) {
        BlockDiagram.Box box = boxes.get(index);
        List<String> lines = TextPage.lines(TextPage.oneLine(box.text()), COLUMNS).stream()
                .flatMap(line -> IntStream.iterate(0, start -> start < line.length(), start -> start + COLUMNS)
                        .mapToObj(start -> line.substring(start, Math.min(line.length(), start + COLUMNS))))
                .toList();
        int outside = 0;
        int side = 0;
        int straight = 0;
        for (Map.Entry<String, Integer> input : box.inputs().entrySet()) {
            String signal = input.getKey();
            if (!owners.containsKey(signal)) {
                int y = top + PORT * ++outside;
                arrow(10, y, left, y, FORWARD);
                text(12, y - 5, label(signal, input.getValue()), FORWARD, "");
            } else if (goesStraight(signal, index)) {
                int x = left + 60 + 130 * straight++ % (BOX_WIDTH - 80);
                arrow(x, top - GAP, x, top, FORWARD);
                text(x + 9, top - 13, label(signal, input.getValue()), FORWARD, "");
            } else {
                entries.add(new Entry(
                        signal, input.getValue(), top + PORT * ++side, owners.getOrDefault(signal, 0) >= index));
            }
        }
        for (String output : box.outputs()) {
            if (IntStream.range(0, boxes.size())
                    .anyMatch(k -> boxes.get(k).inputs().containsKey(output) && !goesStraight(output, k))) {
                exits.put(output, top + PORT * ++side);
            }
        }
        int height = Math.max(LINE * (lines.size() + 1) + 14, PORT * Math.max(outside, side) + 10);
        parts.append("<rect x=\"" + left + "\" y=\"" + top + "\" width=\"" + BOX_WIDTH + "\" height=\"" + height
                + "\" rx=\"5\" fill=\"" + (box.digital() ? "#e3f1fa\" stroke=\"#0072b2" : "#f5f7f9\" stroke=\"#8792a0")
                + "\"/>\n");
        text(
                left + 10,
                top + LINE,
                box.label(),
                box.digital() ? "#005f96" : "#55606e",
                " font-size=\"12\" font-weight=\"bold\"");
        for (int k = 0; k < lines.size(); k++) {
            text(left + 10, top + LINE * (k + 2), lines.get(k), FORWARD, "");
        }
        return height;
    }

    /** Short wires get the inner lanes, and wires that do not overlap share one. Returns the number of lanes. */
    private int drawLanes() {
        entries.forEach(entry -> lanes.computeIfAbsent(
                        entry.signal(), signal -> new ArrayList<>(List.of(exits.getOrDefault(signal, 0))))
                .add(entry.height()));
        List<BitSet> taken = new ArrayList<>();
        List<Map.Entry<String, List<Integer>>> wires = new ArrayList<>(lanes.entrySet());
        wires.sort(
                Comparator.comparingInt(wire -> Collections.max(wire.getValue()) - Collections.min(wire.getValue())));
        for (Map.Entry<String, List<Integer>> wire : wires) {
            int from = Collections.min(wire.getValue());
            int to = Collections.max(wire.getValue());
            int lane = 0;
            while (lane < taken.size() && !taken.get(lane).get(from, to + 1).isEmpty()) {
                lane++;
            }
            if (lane == taken.size()) {
                taken.add(new BitSet());
            }
            taken.get(lane).set(from, to + 1);
            drawWire(wire.getKey(), firstLane + LANE * lane, wire.getValue());
        }
        return taken.size();
    }

    private void drawWire(String signal, int x, List<Integer> heights) {
        int exit = heights.get(0);
        line(right, exit, x, exit, FORWARD);
        text(right + 12, exit - 4, signal, "#55606e", "");
        for (Entry entry : entries) {
            if (entry.signal().equals(signal)) {
                String colour = entry.isFeedback() ? BACK : FORWARD;
                line(x, exit, x, entry.height(), colour);
                arrow(x, entry.height(), right, entry.height(), colour);
                text(right + 12, entry.height() - 4, label(signal, entry.sign()), colour, "");
            }
        }
        heights.stream()
                .filter(y -> y > Collections.min(heights) && y < Collections.max(heights))
                .forEach(y ->
                        parts.append("<circle cx=\"" + x + "\" cy=\"" + y + "\" r=\"3\" fill=\"" + FORWARD + "\"/>\n"));
    }

    private static String label(String signal, int sign) {
        return (sign > 0 ? "+ " : sign < 0 ? "− " : "") + signal;
    }

    private void line(int x1, int y1, int x2, int y2, String colour) {
        parts.append("<path d=\"M" + x1 + " " + y1 + "L" + x2 + " " + y2 + "\" stroke=\"" + colour
                + "\" stroke-width=\"1.3\"/>\n");
    }

    private void arrow(int x1, int y1, int x2, int y2, String colour) {
        line(x1, y1, x2, y2, colour);
        int dx = Integer.signum(x2 - x1);
        int dy = Integer.signum(y2 - y1);
        parts.append("<path d=\"M" + x2 + " " + y2 + "l" + (-9 * dx + 4 * dy) + " " + (-9 * dy + 4 * dx) + "l"
                + (-8 * dy) + " " + (-8 * dx) + "z\" fill=\"" + colour + "\"/>\n");
    }

    private void text(int x, int y, String text, String colour, String style) {
        parts.append("<text x=\"" + x + "\" y=\"" + y + "\" fill=\"" + colour + "\"" + style + ">"
                + HtmlPage.escaped(TextPage.oneLine(text)) + "</text>\n");
    }
}
