package org.intersample.core.inversion.internal.multirate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;
import org.intersample.core.inversion.internal.singlerate.SingleRateInverse;
import org.intersample.core.linalg.Complex;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.lti.Models;
import org.intersample.core.lti.ZeroPoleGain;

/** Which splits a scalar hold model has. Conjugate roots stay together. */
public record Factorings(SingleRateInverse model) {
    public int order() {
        return model.poles().size();
    }

    /** The zeros left in H₂, minus one. */
    List<Complex> remaining(Factoring split) {
        return pick(model.zeros(), split.zeros(), false);
    }

    public Factoring multirate() {
        return new Factoring(
                order(), IntStream.range(0, model.zeros().size()).boxed().toList());
    }

    public void require(Factoring split) {
        Checks.inRange("order", split.order(), 0, order());
        requireClosed("zeros", model.zeros(), split.zeros());
        if (!fits(split)) {
            throw new BadInputException("H1 has order " + split.order() + " and "
                    + split.zeros().size() + " zeros; give it as many zeros as its order"
                    + (model.zeros().size() < order() ? ", or one fewer" : ""));
        }
    }

    private boolean fits(Factoring split) {
        int excess = split.order() - split.zeros().size();
        return excess >= 0 && excess <= order() - model.zeros().size();
    }

    /** The zeros in conjugate groups, those nearest to −1 first: they ring most under stable inversion. */
    List<List<Integer>> groups() {
        return groups(model.zeros()).stream()
                .sorted(Comparator.comparingDouble(group ->
                        model.zeros().get(group.get(0)).plus(Complex.real(2)).abs()))
                .toList();
    }

    /** The splits between the two ends that give H₁ exactly these groups. Order 1 without a zero is stable inversion again. */
    Stream<Factoring> with(List<List<Integer>> groups) {
        List<Integer> zeros = groups.stream().flatMap(List::stream).toList();
        // Rounding turns a repeated real pole into a cluster, which still may be parted.
        boolean realPole = model.poles().stream().anyMatch(pole -> Math.abs(pole.im()) <= 1e-3 * pole.abs());
        return Stream.of(new Factoring(zeros.size(), zeros), new Factoring(zeros.size() + 1, zeros))
                .filter(split -> !zeros.isEmpty()
                        && split.order() < order()
                        && fits(split)
                        && (realPole || split.order() % 2 == 0));
    }

    /** As many conjugate pairs as fit, then real poles. */
    public List<Integer> somePoles(int count) {
        List<Integer> chosen = new ArrayList<>();
        groups(model.poles()).stream()
                .sorted(Comparator.comparingInt(group -> -group.size()))
                .forEach(group -> {
                    if (chosen.size() + group.size() <= count) {
                        chosen.addAll(group);
                    }
                });
        if (chosen.size() < count) {
            throw new BadInputException("H1 cannot have order " + count
                    + " without parting a complex pair of poles; give it an even order");
        }
        return chosen;
    }

    /** H₁ and H₂. */
    public List<DiscreteModel> decompose(Factoring split, List<Integer> poles, double period) {
        requireClosed("poles", model.poles(), poles);
        if (poles.size() != split.order()) {
            throw new BadInputException("H1 has order " + split.order() + " and " + poles.size()
                    + " poles; give it as many poles as its order");
        }
        return List.of(factor(split, poles, true, period), factor(split, poles, false, period));
    }

    private DiscreteModel factor(Factoring split, List<Integer> poles, boolean first, double period) {
        return Models.zpk(
                new ZeroPoleGain(
                        pick(model.zeros(), split.zeros(), first).stream()
                                .map(Complex.ONE::plus)
                                .toList(),
                        pick(model.poles(), poles, first).stream()
                                .map(Complex.ONE::plus)
                                .toList(),
                        first ? model.gain() : 1),
                period);
    }

    private static List<Complex> pick(List<Complex> roots, List<Integer> positions, boolean listed) {
        return IntStream.range(0, roots.size())
                .filter(i -> positions.contains(i) == listed)
                .mapToObj(roots::get)
                .toList();
    }

    private static void requireClosed(String what, List<Complex> roots, List<Integer> positions) {
        List<Complex> picked = pick(roots, positions, true);
        if (picked.size() != positions.size()) {
            throw new BadInputException("the " + what + " of H1 are " + positions
                    + "; give distinct positions from 0 to " + (roots.size() - 1));
        }
        for (Complex root : picked) {
            if (root.im() != 0
                    && Collections.frequency(picked, root) != Collections.frequency(picked, root.conjugate())) {
                throw new BadInputException("the " + what + " of H1 part " + root.plus(Complex.ONE)
                        + " from its conjugate; give it both or neither");
            }
        }
    }

    private static List<List<Integer>> groups(List<Complex> roots) {
        List<List<Integer>> groups = new ArrayList<>();
        BitSet taken = new BitSet();
        for (int i = 0; i < roots.size(); i = taken.nextClearBit(i)) {
            Complex root = roots.get(i);
            taken.set(i);
            OptionalInt partner = IntStream.range(i, roots.size())
                    .filter(j -> root.im() != 0 && !taken.get(j) && roots.get(j).equals(root.conjugate()))
                    .findFirst();
            partner.ifPresent(taken::set);
            groups.add(partner.isPresent() ? List.of(i, partner.getAsInt()) : List.of(i));
        }
        return groups;
    }
}
