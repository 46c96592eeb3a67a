package org.intersample.core.structure.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Complex;

/** A scalar system as gain·∏(z − zero)/∏(z − pole), with both lists sorted by real part. */
public record Roots(List<Complex> zeros, List<Complex> poles, double gain) {
    /** The roots of one section of a cascade: one or two poles, and no more zeros than poles. */
    public record Section(List<Complex> zeros, List<Complex> poles) {}

    /**
     * Sections of order two, and perhaps one of order one, each with the zeros nearest to its poles.
     *
     * @throws NoSolutionException if there are more zeros than poles
     */
    public List<Section> sections() {
        List<List<Complex>> below = pairs(poles);
        List<List<Complex>> above = new ArrayList<>(Collections.nCopies(below.size(), List.<Complex>of()));
        for (List<Complex> group : pairs(zeros)) {
            int nearest = IntStream.range(0, below.size())
                    .boxed()
                    .filter(k -> above.get(k).isEmpty() && below.get(k).size() >= group.size())
                    .min(Comparator.comparingDouble(
                            k -> below.get(k).get(0).minus(group.get(0)).abs()))
                    .orElseThrow(() -> new NoSolutionException("the zeros do not fit the poles"));
            above.set(nearest, group);
        }
        return IntStream.range(0, below.size())
                .mapToObj(k -> new Section(above.get(k), below.get(k)))
                .toList();
    }

    /** Conjugate pairs, then the real roots two by two in their order; an odd one comes last. */
    private static List<List<Complex>> pairs(List<Complex> roots) {
        List<List<Complex>> pairs = new ArrayList<>();
        roots.stream().filter(root -> root.im() > 0).forEach(root -> pairs.add(List.of(root, root.conjugate())));
        List<Complex> real = roots.stream().filter(root -> root.im() == 0).toList();
        for (int k = 0; k < real.size(); k += 2) {
            pairs.add(real.subList(k, Math.min(k + 2, real.size())));
        }
        return pairs;
    }
}
