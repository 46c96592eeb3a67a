package org.intersample.io.bench;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.intersample.core.BadInputException;
import org.intersample.core.NoSolutionException;
import org.intersample.core.internal.Parallel;
import org.intersample.io.export.internal.ActuatorRange;
import org.intersample.redesign.Design;
import org.intersample.redesign.DiagramDesign;
import org.intersample.redesign.DiagramRedesign;
import org.intersample.redesign.Method;
import org.intersample.redesign.Redesign;
import org.intersample.redesign.Tolerance;

/**
 * Runs the arithmetic of a design's exported code against the continuous plant, which is stepped exactly from each event to the next. Immutable.
 *
 * <pre>{@code
 * Board board = Board.ideal().withLimits("u", 0, 0.9).withResolution("u", 1.0 / 256);
 * Bench.on(board).run(problem, problem.tustin()).get(0).sentences().forEach(System.out::println);
 * }</pre>
 */
public final class Bench {
    private final Board board;
    private final Optional<Scenario> scenario;

    private Bench(Board board, Optional<Scenario> scenario) {
        this.board = board;
        this.scenario = scenario;
    }

    /** Until it is given a scenario, it plays a step in each reference and then in each load, of sizes that fit the limits. */
    public static Bench on(Board board) {
        return new Bench(board, Optional.empty());
    }

    public Bench withScenario(Scenario scenario) {
        return new Bench(board, Optional.of(scenario));
    }

    public Bench withBoard(Board board) {
        return new Bench(board, scenario);
    }

    public Board board() {
        return board;
    }

    /**
     * Runs a design of this problem on the nominal plant, and then on the plant on which it does worst, if that is another. A delay that has a tolerance gets
     * that as its jitter, unless the board gives another.
     *
     * @throws BadInputException if the board or the scenario does not fit the loop, or fixed point lacks a range
     * @throws NoSolutionException if no code exists for the design in the board's precision
     */
    public List<BenchRun> run(Redesign problem, Design design) {
        return run(Rig.of(problem, design), withJitter(List.of("u"), task -> problem.delayTolerance()));
    }

    /** The same for a diagram. */
    public List<BenchRun> run(DiagramRedesign problem, DiagramDesign design) {
        return run(Rig.of(problem, design), withJitter(problem.tasks(), problem::delayTolerance));
    }

    private List<BenchRun> run(List<Rig> rigs, Board used) {
        check(rigs.get(0), used);
        Scenario played = scenario.orElseGet(() -> DefaultScenario.of(rigs.get(0), used));
        return Parallel.map(rigs, rig -> new BenchRun(rig, used, played));
    }

    private Board withJitter(List<String> tasks, Function<String, Optional<Tolerance>> tolerance) {
        return board.with(copy -> tasks.forEach(task -> tolerance
                .apply(task)
                .ifPresent(range -> copy.jitter.putIfAbsent(task, new ActuatorRange(range.low(), range.high())))));
    }

    /**
     * Refuses at once what a run would refuse as bad input, so that no time goes into designs first.
     *
     * @throws BadInputException if the board or the scenario does not fit the loop, or fixed point lacks a range
     */
    public void check(Redesign problem) {
        check(Rig.of(problem, problem.tustin()).get(0), board);
    }

    /** The same for a diagram. */
    public void check(DiagramRedesign problem) {
        check(Rig.of(problem, problem.design(Method.TUSTIN)).get(0), board);
    }

    private void check(Rig rig, Board used) {
        rig.check(used);
        scenario.ifPresent(rig::check);
    }
}
