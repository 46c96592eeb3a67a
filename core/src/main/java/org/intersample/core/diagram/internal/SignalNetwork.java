package org.intersample.core.diagram.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Graphs;
import org.intersample.core.internal.RowKernels;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.linalg.internal.Eigenvalues;
import org.intersample.core.linalg.internal.Realization;

/**
 * Small systems that are wired by the names of their signals. To join them into a {@link DelayedSystem}, each dead time is moved back to the inputs:
 * a signal that is wanted θ seconds late is computed by a copy of its system, from inputs that are all θ seconds late.
 */
final class SignalNetwork {
    private static final int MOST_STATES = 600;
    private static final int MOST_PARTS = 4000;

    private final List<String> inputs;
    private final List<Node> nodes;
    private final Map<String, Integer> owners = new HashMap<>();

    /** One equation, with an input of its model for each tap. */
    record Node(EquationLine line, List<LinearForm.Tap> taps, Realization model) {
        /** With a further signal that is added to this one wherever it enters. */
        Node adding(String signal, String to) {
            int[] sources = IntStream.concat(
                            IntStream.range(0, taps.size()),
                            IntStream.range(0, taps.size())
                                    .filter(k -> taps.get(k).signal().equals(to)))
                    .toArray();
            return new Node(
                    line,
                    IntStream.range(0, sources.length)
                            .mapToObj(k -> k < taps.size()
                                    ? taps.get(k)
                                    : new LinearForm.Tap(
                                            signal, taps.get(sources[k]).delay()))
                            .toList(),
                    Realization.gain(Matrix.of(taps.size(), sources.length, (i, k) -> sources[k] == i ? 1 : 0))
                            .then(model));
        }
    }

    /** A node whose signals are this many seconds late. */
    private record Part(int node, double shift) {}

    /** Refuses an algebraic loop, and a loop around a dead time. */
    SignalNetwork(List<String> inputs, List<Node> nodes) {
        this.inputs = inputs;
        this.nodes = nodes;
        IntStream.range(0, nodes.size())
                .forEach(k -> nodes.get(k).line().outputs().forEach(name -> owners.put(name, k)));
        requireNoAlgebraicLoop();
        requireNoDelayedLoop();
    }

    private int owner(LinearForm.Tap tap) {
        return owners.getOrDefault(tap.signal(), -1);
    }

    private void requireNoAlgebraicLoop() {
        List<BitSet> direct = nodes.stream()
                .map(node -> needs(
                        node,
                        k -> node.taps().get(k).delay() == 0
                                && !node.model().d().columns(k, k + 1).isZero()))
                .toList();
        List<Integer> cycle =
                Graphs.cycle(nodes.size(), (node, other) -> direct.get(node).get(other));
        if (!cycle.isEmpty()) {
            List<String> names =
                    cycle.stream().map(k -> nodes.get(k).line().name()).toList();
            throw nodes.get(cycle.get(0))
                    .line()
                    .refusal(
                            String.join(" needs ", names) + " needs " + names.get(0)
                                    + " at the same instant, which is an algebraic loop; solve these equations for one of the signals, or give one of them its lag");
        }
    }

    private void requireNoDelayedLoop() {
        List<BitSet> all = nodes.stream().map(node -> needs(node, k -> true)).toList();
        for (int k = 0; k < nodes.size(); k++) {
            for (LinearForm.Tap tap : nodes.get(k).taps()) {
                if (tap.delay() > 0
                        && owner(tap) >= 0
                        && Graphs.needed(
                                        nodes.size(),
                                        (node, other) -> all.get(node).get(other),
                                        List.of(owner(tap)))
                                .get(k)) {
                    throw nodes.get(k)
                            .line()
                            .refusal(
                                    "the dead time on " + tap.signal()
                                            + " lies inside a feedback loop of the plant's own; move it out of that loop, or approximate it, as in (1 - T*s/2)/(1 + T*s/2)");
                }
            }
        }
    }

    private BitSet needs(Node node, IntPredicate through) {
        BitSet needed = new BitSet();
        IntStream.range(0, node.taps().size())
                .filter(through)
                .map(k -> owner(node.taps().get(k)))
                .filter(owner -> owner >= 0)
                .forEach(needed::set);
        return needed;
    }

    /** With this many Padé sections in series in place of each dead time. */
    SignalNetwork withPade(int sections) {
        return new SignalNetwork(
                inputs,
                nodes.stream()
                        .map(node -> new Node(
                                node.line(),
                                node.taps().stream()
                                        .map(tap -> new LinearForm.Tap(tap.signal(), 0))
                                        .toList(),
                                node.taps().stream()
                                        .map(tap -> DelayedSystem.pade(tap.delay(), sections))
                                        .reduce(Realization.gain(Matrix.zeros(0, 0)), Realization::append)
                                        .then(node.model())))
                        .toList());
    }

    /** With further nodes, which may define some of the inputs. */
    SignalNetwork closedBy(List<Node> more) {
        Set<String> defined = more.stream().map(node -> node.line().name()).collect(Collectors.toSet());
        return new SignalNetwork(
                inputs.stream().filter(input -> !defined.contains(input)).toList(),
                Stream.concat(nodes.stream(), more.stream()).toList());
    }

    /** From all inputs to these signals, which may be inputs too. What they do not depend on is left out. */
    DelayedSystem system(List<String> outputs) {
        return new Assembly(outputs).system();
    }

    /** Writes each signal as a row on [states; lanes]. */
    private final class Assembly {
        private final List<LinearForm.Tap> outputs;
        private final Map<Part, Integer> firstStates = new LinkedHashMap<>();
        private final Map<LinearForm.Tap, Integer> lanes = new LinkedHashMap<>();
        private final Map<LinearForm.Tap, double[]> rows = new HashMap<>();
        private int states;

        Assembly(List<String> names) {
            outputs = names.stream().map(name -> new LinearForm.Tap(name, 0)).toList();
            Deque<LinearForm.Tap> open = new ArrayDeque<>(outputs);
            while (!open.isEmpty()) {
                LinearForm.Tap tap = open.remove();
                Part part = new Part(owner(tap), tap.delay());
                if (part.node() < 0) {
                    lanes.putIfAbsent(tap, lanes.size());
                } else if (firstStates.putIfAbsent(part, states) == null) {
                    states += model(part).order();
                    open.addAll(taps(part));
                }
                if (states > MOST_STATES || firstStates.size() + lanes.size() > MOST_PARTS) {
                    throw new BadInputException(
                            "plant",
                            "with a copy for each dead time, the diagram is past the limit of " + MOST_STATES
                                    + " states or " + MOST_PARTS + " parts; reduce the plant, or join its dead times");
                }
            }
        }

        private Realization model(Part part) {
            return nodes.get(part.node()).model();
        }

        private List<LinearForm.Tap> taps(Part part) {
            return nodes.get(part.node()).taps().stream()
                    .map(tap -> new LinearForm.Tap(tap.signal(), tap.delay() + part.shift()))
                    .toList();
        }

        DelayedSystem system() {
            List<double[]> all = new ArrayList<>();
            for (Part part : firstStates.keySet()) {
                for (int i = 0; i < model(part).order(); i++) {
                    all.add(combined(part, model(part).a(), model(part).b(), i));
                }
            }
            outputs.forEach(tap -> all.add(row(tap)));
            Matrix whole = Matrix.of(all.toArray(double[][]::new));
            int width = whole.columns();
            Realization rational = new Realization(
                    whole.block(0, states, 0, states),
                    whole.block(0, states, states, width),
                    whole.block(states, whole.rows(), 0, states),
                    whole.block(states, whole.rows(), states, width));
            if (!whole.isFinite()) {
                throw new BadInputException(
                        "plant", "the gains of the equations overflow together; rescale the signals");
            }
            return new DelayedSystem(
                    rational,
                    lanes.keySet().stream()
                            .map(tap -> new DelayedSystem.Lane(inputs.indexOf(tap.signal()), tap.delay()))
                            .toList(),
                    inputs.size(),
                    copies(rational.a()));
        }

        private double[] row(LinearForm.Tap tap) {
            double[] row = rows.get(tap);
            if (row == null) {
                Part part = new Part(owner(tap), tap.delay());
                if (part.node() < 0) {
                    row = new double[states + lanes.size()];
                    row[states + lanes.getOrDefault(tap, 0)] = 1;
                } else {
                    int output = nodes.get(part.node()).line().outputs().indexOf(tap.signal());
                    row = combined(part, model(part).c(), model(part).d(), output);
                }
                rows.put(tap, row);
            }
            return row;
        }

        /** Row i of onStates·x + onTaps·taps. */
        private double[] combined(Part part, Matrix onStates, Matrix onTaps, int i) {
            double[] row = new double[states + lanes.size()];
            for (int j = 0; j < onStates.columns(); j++) {
                row[firstStates.getOrDefault(part, 0) + j] = onStates.get(i, j);
            }
            List<LinearForm.Tap> taps = taps(part);
            for (int k = 0; k < taps.size(); k++) {
                if (onTaps.get(i, k) != 0) {
                    RowKernels.add(row, 0, onTaps.get(i, k), row(taps.get(k)));
                }
            }
            return row;
        }

        /** Of each node, the earliest part is the original. */
        private DelayedSystem.Copies copies(Matrix a) {
            Map<Integer, Double> earliest = new HashMap<>();
            firstStates.keySet().forEach(part -> earliest.merge(part.node(), part.shift(), Math::min));
            List<DelayedSystem.Echo> echoes = new ArrayList<>();
            firstStates.forEach((part, first) -> {
                Part original = new Part(part.node(), earliest.getOrDefault(part.node(), 0.0));
                for (int i = 0; i < model(part).order() && !part.equals(original); i++) {
                    echoes.add(new DelayedSystem.Echo(
                            firstStates.getOrDefault(original, 0) + i, first + i, part.shift() - original.shift()));
                }
            });
            List<Complex> poles = Eigenvalues.of(Matrix.of(
                    echoes.size(),
                    echoes.size(),
                    (i, j) -> a.get(echoes.get(i).copy(), echoes.get(j).copy())));
            double slowest = -1e-6 * Eigenvalues.largestModulus(poles);
            return poles.stream().allMatch(pole -> pole.re() < slowest)
                    ? new DelayedSystem.Copies(poles, List.of())
                    : new DelayedSystem.Copies(List.of(), echoes);
        }
    }
}
