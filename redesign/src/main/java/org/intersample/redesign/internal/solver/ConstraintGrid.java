package org.intersample.redesign.internal.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.intersample.core.internal.FrequencyGrid;
import org.intersample.core.internal.Parallel;
import org.intersample.core.linalg.Complex;
import org.intersample.core.linalg.internal.Realization;
import org.intersample.core.linalg.internal.Resolvent;
import org.intersample.redesign.internal.objective.Objective;
import org.intersample.redesign.internal.structure.ComplexRows;
import org.intersample.redesign.internal.structure.ControllerStructure;
import org.intersample.redesign.internal.structure.GridResponse;

/**
 * The angles at which a design is constrained. Each requirement has its own, and K is evaluated once on their union, the points.
 * The grid grows as true peaks are found.
 */
final class ConstraintGrid {
    /** With fewer entries in K, threads cost more than they save. */
    private static final int WORTH_THREADS = 4;
    /** For a long filter, a cell in which the loop gain can exceed this is cut into so many. */
    private static final double NOTABLE_LOOP_GAIN = 0.5;

    private static final int SUBDIVISIONS = 4;

    private final ControllerStructure structure;
    private final List<Objective> requirements;
    private final int objectiveCount;
    private final List<Point> points = new ArrayList<>();
    private final Map<Double, Integer> indices = new HashMap<>();
    /** For each requirement, its constraint at each of its angles. */
    private final List<TreeMap<Double, Constraint>> used = new ArrayList<>();

    private final TapSums sums;
    /** z − 1 at each point. */
    private ComplexRows onCircle = new ComplexRows(1, 0);

    private double fixedGain;

    /** One requirement at the point of this index. */
    record Constraint(int point, Lmi lmi) {}

    /** The constraints at one angle. */
    record Point(double angle, List<Lmi> objectives, List<Lmi> limits) {}

    /** A member's FIR part and whole response at every point. */
    record Values(Realization recursion, GridResponse response, ComplexRows fir, ComplexRows total) {}

    /** The first point is the lowest angle of the first objective. */
    ConstraintGrid(DesignProblem problem, Function<Objective, List<Complex>> loopPoles) {
        this.structure = problem.structure();
        this.requirements = problem.requirements();
        this.objectiveCount = problem.objectives().size();
        this.sums = TapSums.of(structure.taps());
        for (int r = 0; r < requirements.size(); r++) {
            Objective requirement = requirements.get(r);
            double[] angles = requirement.angles(loopPoles.apply(requirement), structure.taps());
            // Without feedback, an integrator's response so near 0 would swamp the others in the Hessian.
            angles[0] = requirement.isAffine() && angles.length > 1 ? angles[1] / 10 : angles[0];
            used.add(new TreeMap<>());
            add(r, Arrays.stream(angles).boxed().toList());
            if (structure.taps() >= TapSums.MANY_TAPS
                    && !requirement.isAffine()
                    && Double.isFinite(problem.gainLimit())) {
                add(r, whereLoopGainCanReachOne(requirement, angles, problem.gainLimit()));
            }
        }
    }

    /**
     * The last tap turns by 60° from one angle to the next. Where the loop gain can be near 1, that lets the Nyquist curve cross its critical
     * point unseen, and a long filter's poles are too costly to watch at each step. These angles subdivide such cells.
     */
    private static List<Double> whereLoopGainCanReachOne(Objective requirement, double[] angles, double gainLimit) {
        List<Double> between = new ArrayList<>();
        for (int i = 1; i < angles.length; i++) {
            if (gainLimit * requirement.at(angles[i]).blocks().g22().norm2() > NOTABLE_LOOP_GAIN) {
                for (int part = 1; part < SUBDIVISIONS; part++) {
                    between.add(angles[i - 1] + (angles[i] - angles[i - 1]) * part / SUBDIVISIONS);
                }
            }
        }
        return between;
    }

    /** True if any of the angles was new to the requirement. */
    boolean add(int requirement, List<Double> angles) {
        Objective objective = requirements.get(requirement);
        List<Double> fresh = angles.stream()
                .filter(angle -> !used.get(requirement).containsKey(angle))
                .distinct()
                .toList();
        if (fresh.isEmpty()) {
            return false;
        }
        // Lazy values are made here, before several threads would wait for them.
        boolean costly = objective.at(fresh.get(0)).blocks().g11().columns() > 1;
        List<Lmi> lmis = Parallel.indices(fresh.size(), costly)
                .mapToObj(k -> Lmi.of(objective.at(fresh.get(k)).reduced()))
                .toList();
        int before = size();
        for (int k = 0; k < fresh.size(); k++) {
            int index = indices.computeIfAbsent(fresh.get(k), this::newPoint);
            used.get(requirement).put(fresh.get(k), new Constraint(index, lmis.get(k)));
            if (requirement < objectiveCount) {
                points.get(index).objectives().add(lmis.get(k));
                fixedGain = Math.max(fixedGain, lmis.get(k).fixedGain);
            } else {
                points.get(index).limits().add(lmis.get(k));
            }
        }
        onCircle = onCircle.widened(size());
        for (int p = before; p < size(); p++) {
            Complex point = Resolvent.onCircle(angle(p));
            onCircle.set(0, p, point.re(), point.im());
        }
        sums.extend(points.subList(before, size()).stream()
                .mapToDouble(Point::angle)
                .toArray());
        return true;
    }

    private int newPoint(double angle) {
        points.add(new Point(angle, new ArrayList<>(), new ArrayList<>()));
        return points.size() - 1;
    }

    /** Angles across a pole's resonance, if the requirement's are too far apart there to see it. */
    DoubleStream unresolved(int requirement, Complex pole) {
        double centre = Math.abs(pole.arg());
        double width = Math.abs(1 - pole.abs());
        double spacing = Objects.requireNonNullElse(used.get(requirement).higherKey(centre), Math.PI)
                - Objects.requireNonNullElse(used.get(requirement).lowerKey(centre), 0.0);
        return spacing < width
                ? DoubleStream.empty()
                : Arrays.stream(new FrequencyGrid()
                        .across(centre, width, 0.01, -0.5, 0.5, -1, 1, -3, 3)
                        .between(0, Math.nextDown(Math.PI)));
    }

    List<Objective> requirements() {
        return requirements;
    }

    /** The number of points. */
    int size() {
        return points.size();
    }

    /** The number of constraints of the objectives, or else of the limits. */
    int constraints(boolean ofObjectives) {
        int count = 0;
        for (int r = 0; r < used.size(); r++) {
            count += (r < objectiveCount) == ofObjectives ? used.get(r).size() : 0;
        }
        return count;
    }

    /** The part of the objectives that no controller changes. */
    double fixedGain() {
        return fixedGain;
    }

    Point point(int index) {
        return points.get(index);
    }

    /** The index of the point at an angle that was added. */
    int pointAt(double angle) {
        return Objects.requireNonNull(indices.get(angle));
    }

    double angle(int index) {
        return points.get(index).angle();
    }

    /** In rising order of angle. */
    List<Constraint> constraintsOf(int requirement) {
        return List.copyOf(used.get(requirement).values());
    }

    TapSums sums() {
        return sums;
    }

    /** Runs the action on every point, on all cores where each is costly. */
    void forEach(IntConsumer action) {
        if (structure.entries() >= WORTH_THREADS && Parallel.hasIdleCore()) {
            IntStream.range(0, size()).parallel().forEach(action);
        } else {
            for (int p = 0; p < size(); p++) {
                action.accept(p);
            }
        }
    }

    Values values(double[] x) {
        ComplexRows fir = sums.firValues(x, structure.entries());
        Realization recursion = structure.recursion(x);
        GridResponse response = new GridResponse(recursion, onCircle);
        ComplexRows total = response.values();
        total.add(fir);
        return new Values(recursion, response, fir, total);
    }
}
