package org.intersample.io.export.internal.routine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.intersample.core.NoSolutionException;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.DiscreteModel;
import org.intersample.core.structure.internal.Structure;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.io.export.internal.AntiWindup;
import org.intersample.io.export.internal.CodeProgram;
import org.intersample.io.export.internal.FloatingPointProgram;
import org.intersample.io.export.internal.Limiter;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.Rounding;
import org.intersample.io.export.internal.Shortfall;
import org.intersample.io.export.internal.fixed.FixedPointDesign;

/**
 * One step function as rounded, judged without its loop.
 *
 * <p>While its output is cut, an inner task tells each outer one the value of that task's output that it could just follow: the
 * <i>realizable reference</i> of Hanus et al. (Automatica 23(6), 1987). The outer task's anti-windup takes that value as a further limit,
 * and passes it on outwards. So an outer integrator settles at what the inner loop really delivers.
 *
 * @param structure what the program computes from its sums, in the user's units
 * @param notes sentences on the rounding of signals
 */
public record Routine(
        RoutinePlan plan,
        CodeProgram program,
        Structure structure,
        List<Reach> reaches,
        List<Shortfall> faults,
        List<String> notes) {
    /** A rate limit of fewer last bits per sample than this is off by more than 1%. */
    private static final double FEW_LAST_BITS = 100;

    /** The argument plus factor·(what is cut off the output) is the value that this task can follow. */
    public record Reach(int argument, double factor) {}

    /**
     * A routine for each plan, in the same order.
     *
     * @throws NoSolutionException if one cannot be rounded or scaled, or has no anti-windup
     */
    public static List<Routine> of(List<RoutinePlan> plans, NumberType type) {
        Map<String, Routine> done = new HashMap<>();
        return plans.stream().map(plan -> innerFirst(plan, plans, type, done)).toList();
    }

    /** What the code computes within its limits, from its arguments. */
    public DiscreteModel deployed() {
        return plan.model(structure);
    }

    /** The outer task that is told. */
    public String listener(Reach reach) {
        return plan.task().orElseThrow().inputs().get(reach.argument);
    }

    /** Whether it can be cut short, and then tells that task. */
    public boolean holds(String outer) {
        return reaches.stream().anyMatch(reach -> listener(reach).equals(outer));
    }

    private static Routine innerFirst(
            RoutinePlan plan, List<RoutinePlan> all, NumberType type, Map<String, Routine> done) {
        Routine routine = done.get(plan.name());
        if (routine == null) {
            boolean held = all.stream()
                    .filter(inner -> inner.outer().stream()
                            .anyMatch(j ->
                                    inner.task().orElseThrow().inputs().get(j).equals(plan.name())))
                    .anyMatch(inner -> innerFirst(inner, all, type, done).holds(plan.name()));
            try {
                routine = of(plan, type, plan.limiter(type, held));
            } catch (NoSolutionException refused) {
                throw plan.task().isEmpty()
                        ? refused
                        : new NoSolutionException(inTask(plan, String.valueOf(refused.getMessage())));
            }
            done.put(plan.name(), routine);
        }
        return routine;
    }

    private static Routine of(RoutinePlan plan, NumberType type, Limiter limiter) {
        if (type.isFixed()) {
            FixedPointDesign design = FixedPointDesign.of(plan.rounding(), plan.ranges(), type, limiter);
            List<Reach> reaches = reaches(plan, design.program()).stream()
                    .filter(reach -> design.program().ofCut(reach.factor).isPresent())
                    .toList();
            return new Routine(
                    plan,
                    design.program(),
                    design.deployed(),
                    reaches,
                    placed(plan, design.faults()),
                    List.of(design.note()));
        }
        Structure structure = plan.rounding().inFloatingPoint(type);
        CodeProgram program = FloatingPointProgram.of(type, structure, limiter);
        List<Shortfall> faults = new ArrayList<>(plan.rounding().faults(structure));
        Rounding.stall(structure, type).ifPresent(faults::add);
        coarseRate(limiter, type).ifPresent(faults::add);
        return new Routine(plan, program, structure, reaches(plan, program), placed(plan, faults), List.of());
    }

    private static List<Reach> reaches(RoutinePlan plan, CodeProgram program) {
        if (plan.outer().isEmpty() || !program.antiWindup().limiter().cuts()) {
            return List.of();
        }
        Matrix steady = program.antiWindup().heldGain(program.structure()).times(plan.sums());
        List<Matrix> taps = program.structure().taps().stream()
                .map(tap -> tap.times(plan.sums()))
                .toList();
        return plan.outer().stream()
                .filter(j -> !AntiWindup.isWashedOut(steady, taps, j))
                .map(j -> new Reach(j, program.type().round(1 / steady.get(0, j))))
                .toList();
    }

    private static Optional<Shortfall> coarseRate(Limiter limiter, NumberType type) {
        double size = limiter.range().map(ActuatorRange::size).orElse(0.0);
        double lastBit = type == NumberType.FLOAT ? Math.ulp((float) size) : Math.ulp(size);
        return limiter.perSample()
                .filter(changes -> Math.min(-changes.low(), changes.high()) < FEW_LAST_BITS * lastBit)
                .map(changes -> Shortfall.mild(
                        "the rate limit is so slow that rounding changes it by over 1% near the output's limits"));
    }

    private static List<Shortfall> placed(RoutinePlan plan, List<Shortfall> faults) {
        return faults.stream()
                .map(fault -> new Shortfall(inTask(plan, fault.clause()), fault.grave()))
                .toList();
    }

    private static String inTask(RoutinePlan plan, String clause) {
        return plan.task().isEmpty() ? clause : "in the task " + plan.name() + ", " + clause;
    }
}
