package org.intersample.core.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** Orders and cycles among a few hundred things that need each other. */
public final class Graphs {
    private Graphs() {}

    /** Whether one thing needs another. Things count from 0. */
    @FunctionalInterface
    public interface Needs {
        boolean test(int thing, int other);
    }

    /** Each thing after those that it needs, and otherwise in their own order. Empty if there is a cycle. */
    public static Optional<List<Integer>> sorted(int count, Needs needs) {
        List<Integer> order = new ArrayList<>();
        return visitAll(count, needs, order).isEmpty() ? Optional.of(order) : Optional.empty();
    }

    /** Things that each need the next, while the last needs the first. Empty if there are none. */
    public static List<Integer> cycle(int count, Needs needs) {
        return visitAll(count, needs, new ArrayList<>());
    }

    /** The things that these need, directly or not, and themselves. */
    public static BitSet needed(int count, Needs needs, Collection<Integer> starts) {
        BitSet found = new BitSet();
        Deque<Integer> open = new ArrayDeque<>(starts);
        starts.forEach(found::set);
        while (!open.isEmpty()) {
            int thing = open.remove();
            for (int other = 0; other < count; other++) {
                if (!found.get(other) && needs.test(thing, other)) {
                    found.set(other);
                    open.add(other);
                }
            }
        }
        return found;
    }

    private static List<Integer> visitAll(int count, Needs needs, List<Integer> order) {
        BitSet done = new BitSet();
        List<Integer> cycle = List.of();
        for (int thing = 0; thing < count && cycle.isEmpty(); thing++) {
            cycle = visit(thing, count, needs, new ArrayList<>(), done, order);
        }
        return cycle;
    }

    private static List<Integer> visit(
            int thing, int count, Needs needs, List<Integer> path, BitSet done, List<Integer> order) {
        if (done.get(thing)) {
            return List.of();
        }
        if (path.contains(thing)) {
            return List.copyOf(path.subList(path.indexOf(thing), path.size()));
        }
        path.add(thing);
        for (int other = 0; other < count; other++) {
            List<Integer> cycle = needs.test(thing, other) ? visit(other, count, needs, path, done, order) : List.of();
            if (!cycle.isEmpty()) {
                return cycle;
            }
        }
        path.remove(path.size() - 1);
        done.set(thing);
        order.add(thing);
        return List.of();
    }
}
