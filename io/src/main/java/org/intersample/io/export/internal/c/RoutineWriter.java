package org.intersample.io.export.internal.c;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.intersample.core.linalg.Matrix;
import org.intersample.core.lti.internal.InputSums;
import org.intersample.core.structure.internal.Network;
import org.intersample.core.structure.internal.Structure;
import org.intersample.io.export.internal.BumplessStart;
import org.intersample.io.export.internal.FloatingPointProgram;
import org.intersample.io.export.internal.Limiter;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.fixed.FixedPointProgram;
import org.intersample.io.export.internal.routine.Routine;
import org.intersample.io.export.internal.routine.RoutinePlan;

/** Writes the functions of one routine as plain statements. Only the taps of an FIR part run in a loop. The subclasses spell the sums. */
abstract class RoutineWriter {
    final CNames names;
    final Routine routine;
    final StateLayout layout;
    final Network network;
    final NumberType type;
    final int outputs;
    private final RoutinePlan plan;
    private final Limiter limiter;
    private final List<Routine> all;

    RoutineWriter(CNames names, Routine routine, List<Routine> all) {
        Structure structure = routine.program().structure();
        this.names = names;
        this.routine = routine;
        this.all = all;
        this.layout = new StateLayout(names, routine);
        this.network = structure.network();
        this.type = routine.program().type();
        this.outputs = structure.outputs();
        this.plan = routine.plan();
        this.limiter = routine.program().antiWindup().limiter();
    }

    static RoutineWriter of(CNames names, Routine routine, List<Routine> all) {
        return routine.program() instanceof FixedPointProgram fixed
                ? new FixedPointWriter(names, routine, all, fixed)
                : new FloatingPointWriter(names, routine, all, (FloatingPointProgram) routine.program());
    }

    /** The taps as the code holds them. */
    abstract List<Matrix> tapValues();

    /** A sum of arguments, such as "r - y", as a word. */
    abstract String inWord(String sum);

    abstract String link(int link);

    /** An output before its limits. */
    abstract String unlimited(int output);

    /** A state's change if it accumulates, and otherwise its next value, with what the anti-windup adds. */
    abstract String change(int state);

    abstract String stored(int state, String change);

    /** A word in the scale of an output's sum. */
    abstract String raised(String word, int output);

    abstract String result(String sum, int output);

    /** A multiple of what is cut off, as an amount of an argument. */
    abstract String miss(Routine.Reach reach);

    abstract String started(int state);

    abstract String fade(int output);

    /** The constants for the largest fall and rise in one sample, if there is a rate limit. */
    abstract Optional<List<String>> largestChanges(int output);

    /** Whether each argument and the result are single numbers, and not arrays. */
    final boolean isScalar() {
        return plan.task().isPresent() || (plan.arguments() == 1 && outputs == 1);
    }

    final String function(String action) {
        return names.function(plan.name(), action);
    }

    final String macro(String what) {
        return names.macro(plan.name(), what);
    }

    final String stepSignature() {
        return isScalar()
                ? names.filled("@word %s(@name_state *state%s)", function("step"), inputParameters())
                : names.filled(
                        "void %s(@name_state *state%s, @word output[%s])",
                        function("step"), inputParameters(), outputs);
    }

    final String startSignature() {
        return names.filled(
                "void %s(@name_state *state%s%s)", function("start"), inputParameters(), parameter("output", outputs));
    }

    final Optional<String> limitsSignature() {
        return limiter.range()
                .map(range -> names.filled(
                        "int %s(@name_state *state%s%s)",
                        function("set_limits"), parameter("low", outputs), parameter("high", outputs)));
    }

    /** The table of taps, if there is one, and the functions. */
    final String source() {
        FirWriter fir = new FirWriter(this);
        return fir.table()
                + function(stepSignature(), withSums(fir.step() + outputs() + updates() + ending()))
                + function(startSignature(), withSums(start()))
                + limitsSignature()
                        .map(signature -> function(signature, setLimits()))
                        .orElse("");
    }

    /** The function, which says so where it ignores a parameter. */
    static String function(String signature, String body) {
        String ignored = Pattern.compile("(\\w+)(\\[\\d+])?[,)]")
                .matcher(signature)
                .results()
                .map(parameter -> parameter.group(1))
                .filter(parameter -> !uses(body, parameter))
                .map(parameter -> "    (void)" + parameter + ";\n")
                .collect(Collectors.joining());
        return "\n" + signature + "\n{\n" + ignored + body.replaceFirst("^\n", "") + "}\n";
    }

    /** The controller's input of this number: an argument, or the name of a sum of them. */
    final String input(int j) {
        return signedSum(j, "_plus_", "_minus_");
    }

    /** The output that a bumpless start is to give. */
    final String given(int output) {
        return isScalar() ? "output" : "output[" + output + "]";
    }

    /** A variable of which each output has its own. */
    final String local(String name, int output) {
        return isScalar() ? name : name + output;
    }

    /** The sum of an output's taps. */
    final String firSum(int output) {
        return "fir" + StateLayout.at(outputs, output);
    }

    /** Whether what is cut off this output reaches a state or an outer task. */
    final boolean steers(int output) {
        return !routine.reaches().isEmpty()
                || IntStream.range(0, network.order()).anyMatch(state -> uses(change(state), local("cut", output)));
    }

    private static boolean uses(String code, String variable) {
        return Pattern.compile("(?<![\\w.>])" + variable + "\\b")
                .matcher(code.replaceAll("(?s)/\\*.*?\\*/", ""))
                .find();
    }

    final String sumType() {
        return type.isFixed() ? "int64_t" : type.cType();
    }

    private String constant(String name, String value) {
        return "    const " + sumType() + " " + name + " = " + value + ";\n";
    }

    private String argument(int j) {
        return plan.task()
                .map(task -> names.variable(task.inputs().get(j)))
                .orElse(isScalar() ? "input" : "input[" + j + "]");
    }

    private String signedSum(int row, String plus, String minus) {
        return InputSums.spelt(plan.sums(), row, this::argument, plus, minus);
    }

    private String withSums(String body) {
        return IntStream.range(0, plan.sums().rows())
                        .filter(row -> signedSum(row, " + ", " - ").contains(" ") && uses(body, input(row)))
                        .mapToObj(row -> names.filled(
                                "    const @word %s = %s;\n", input(row), inWord(signedSum(row, " + ", " - "))))
                        .collect(Collectors.joining())
                + body;
    }

    private String inputParameters() {
        return plan.task().isEmpty()
                ? parameter("input", plan.arguments())
                : each(plan.arguments(), j -> parameter(argument(j), 1));
    }

    private String parameter(String name, int length) {
        return isScalar()
                ? ", " + type.cType() + " " + name
                : ", const " + type.cType() + " " + name + "[" + length + "]";
    }

    private String outputs() {
        boolean limited = limiter.range().isPresent() || limiter.perSample().isPresent();
        boolean fades = routine.program().fades();
        IntFunction<String> free = i -> local(limited ? "unlimited" : "output", i);
        String fading = layout.member("fading");
        return each(network.links(), link -> constant("link" + link, link(link)))
                + each(
                        outputs,
                        i -> (fades ? "    " : "    const ") + sumType() + " " + free.apply(i) + " = " + unlimited(i)
                                + ";\n")
                + (!fades
                        ? ""
                        : "    if (" + fading + " > 0) { /* the offset from a bumpless start */\n"
                                + each(
                                        outputs,
                                        i -> "        " + free.apply(i) + " += (" + sumType() + ")" + fading + " * "
                                                + layout.member("fade", i) + ";\n")
                                + "        --" + fading + ";\n    }\n")
                + each(outputs, i -> limits(i, free.apply(i)))
                + each(outputs, i -> cut(i, free.apply(i)))
                + routine.reaches().stream().map(this::reach).collect(Collectors.joining());
    }

    private String limits(int i, String free) {
        String last = layout.member("last", i);
        String slewed = local(limiter.range().isPresent() ? "slewed" : "output", i);
        return largestChanges(i)
                        .map(changes -> constant(
                                slewed,
                                "clamp(" + free + ", " + last + " - " + changes.get(0) + ", " + last + " + "
                                        + changes.get(1) + ")"))
                        .orElse("")
                + limiter.range()
                        .map(range -> constant(
                                local("output", i),
                                clamped(
                                        limiter.perSample().isPresent() ? slewed : free,
                                        layout.limit("low", i),
                                        layout.limit("high", i),
                                        i)))
                        .orElse("");
    }

    private String clamped(String value, String low, String high, int output) {
        String gap = low.length() > 30 ? ",\n        " : ", ";
        return "clamp(" + value + gap + raised(low, output) + gap + raised(high, output) + ")";
    }

    private String cut(int i, String free) {
        if (!steers(i)) {
            return "";
        }
        List<Routine> inner =
                all.stream().filter(other -> other.holds(plan.name())).toList();
        String usable = local("output", i);
        for (Routine follower : inner) {
            StateLayout its = new StateLayout(names, follower);
            usable = clamped(usable, its.reach(plan.name(), "low"), its.reach(plan.name(), "high"), i);
        }
        if (inner.isEmpty()) {
            return (i == 0 ? "\n    /* Anti-windup: the part that is cut off steers the states back. */\n" : "")
                    + constant(local("cut", i), usable + " - " + free);
        }
        return "\n    /* Anti-windup: the part that is cut off, or that "
                + inner.stream()
                        .map(follower -> names.stem(follower.plan().name()))
                        .collect(Collectors.joining(" or "))
                + " cannot follow, steers the states back. */\n" + constant("usable", usable)
                + constant("cut", "usable - " + free);
    }

    private String reach(Routine.Reach reach) {
        String outer = routine.listener(reach);
        String miss = names.stem(outer) + "_miss";
        String value = inWord(argument(reach.argument()) + " + " + miss);
        return "\n    /* Tell the task " + names.stem(outer) + " how far this one can follow it. */\n"
                + constant(miss, miss(reach))
                + "    " + layout.reach(outer, "low") + " = " + miss + " > 0 ? " + value + " : " + type.lowest() + ";\n"
                + "    " + layout.reach(outer, "high") + " = " + miss + " < 0 ? " + value + " : " + type.highest()
                + ";\n";
    }

    /** A state that another one reads is stored last. */
    private String updates() {
        int order = network.order();
        boolean[] shared = new boolean[order];
        for (int state = 0; state < order; state++) {
            for (int reader = 0; reader < order; reader++) {
                shared[state] |=
                        reader != state && network.coefficient(network.links() + reader, network.links() + state) != 0;
            }
        }
        return (order == 0 && limiter.perSample().isEmpty() ? "" : "\n")
                + each(order, state -> shared[state] ? constant("next" + state, change(state)) : "")
                + each(order, state -> shared[state] ? "" : stored(state, change(state)))
                + each(order, state -> shared[state] ? stored(state, "next" + state) : "")
                + remembered(i -> local("output", i));
    }

    private String remembered(IntFunction<String> output) {
        return limiter.perSample().isEmpty()
                ? ""
                : each(outputs, i -> "    " + layout.member("last", i) + " = " + output.apply(i) + ";\n");
    }

    /** The outputs are written last, so they may share an array with the inputs. */
    private String ending() {
        return each(
                outputs,
                i -> "    " + (isScalar() ? "return " : "output[" + i + "] = ") + result(local("output", i), i)
                        + ";\n");
    }

    private String start() {
        return new FirWriter(this).start()
                + each(network.order(), state -> "    " + layout.state(state) + " = " + started(state) + ";\n")
                + layout.cleared()
                + remembered(i -> raised(given(i), i))
                + (routine.program().fades()
                        ? each(outputs, i -> "    " + layout.member("fade", i) + " = " + fade(i) + ";\n") + "    "
                                + layout.member("fading") + " = " + BumplessStart.FADE_SAMPLES + ";\n"
                        : "");
    }

    private String setLimits() {
        IntFunction<String> at = i -> isScalar() ? "" : "[" + i + "]";
        return each(
                        outputs,
                        i -> "    if (!(low" + at.apply(i) + " <= high" + at.apply(i)
                                + ")) {\n        return 0;\n    }\n")
                + each(
                        outputs,
                        i -> "    " + layout.member("low", i) + " = low" + at.apply(i) + ";\n    "
                                + layout.member("high", i) + " = high" + at.apply(i) + ";\n")
                + (plan.task().isEmpty() ? "    state->limited = 1;\n" : "")
                + "    return 1;\n";
    }

    static String each(int count, IntFunction<String> text) {
        return IntStream.range(0, count).mapToObj(text).collect(Collectors.joining());
    }
}
