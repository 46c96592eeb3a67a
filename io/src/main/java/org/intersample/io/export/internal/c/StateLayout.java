package org.intersample.io.export.internal.c;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.intersample.core.structure.internal.Network;
import org.intersample.core.structure.internal.Structure;
import org.intersample.io.export.internal.Limiter;
import org.intersample.io.export.internal.NumberType;
import org.intersample.io.export.internal.routine.Routine;

/** The members of the state that one step function keeps. A member that holds one number is no array. */
final class StateLayout {
    private final CNames names;
    private final Routine routine;
    private final NumberType type;
    private final Structure structure;
    private final Network network;
    private final Limiter limiter;
    /** The state that is a plain integrator, if there is just one; otherwise −1. */
    private final int integrator;

    private record Member(String cType, String name, List<Integer> lengths, String atRest, String comment) {
        boolean exists() {
            return !lengths.contains(0);
        }

        int[] dimensions() {
            return lengths.stream()
                    .mapToInt(length -> length)
                    .filter(length -> length > 1)
                    .toArray();
        }
    }

    StateLayout(CNames names, Routine routine) {
        this.names = names;
        this.routine = routine;
        this.type = routine.program().type();
        this.structure = routine.program().structure();
        this.network = structure.network();
        this.limiter = routine.program().antiWindup().limiter();
        int[] integrators = IntStream.range(0, network.order())
                .filter(state -> accumulates(state)
                        && IntStream.range(0, network.signals())
                                .allMatch(column -> network.coefficient(network.links() + state, column) == 0))
                .toArray();
        this.integrator = integrators.length == 1 && structure.outputs() == 1 ? integrators[0] : -1;
    }

    /** The subscript of an array of this length, which is empty if that is one number. */
    static String at(int length, Object index) {
        return length == 1 ? "" : "[" + index + "]";
    }

    String member(String name) {
        return "state->" + (isLone() ? "" : names.variable(routine.plan().name()) + ".") + name;
    }

    /** A member with a number for each output. */
    String member(String name, int output) {
        return member(name) + at(structure.outputs(), output);
    }

    String state(int state) {
        return state == integrator ? member("integral") : member("x") + place(state);
    }

    String carry(int state) {
        return state == integrator ? member("integral_carry") : member("carry") + place(state);
    }

    /** The lowest or highest value of an outer task's output that this one can follow. */
    String reach(String outer, String end) {
        return member(names.stem(outer) + "_" + end);
    }

    /** The limit in force, {@code low} or {@code high}. A lone controller's state of all zeros has the exported limits, as after a reset. */
    String limit(String end, int output) {
        return isLone() ? "state->limited ? " + member(end, output) + " : " + macro(end) : member(end, output);
    }

    boolean accumulates(int state) {
        return network.accumulates(network.links() + state);
    }

    /** The declarations, which are empty if it keeps nothing. */
    String declarations() {
        String indent = isLone() ? "    " : "        ";
        String lines = members().stream()
                .map(member -> indent + member.cType + " " + member.name
                        + Arrays.stream(member.dimensions())
                                .mapToObj(length -> "[" + length + "]")
                                .collect(Collectors.joining())
                        + ";" + (member.comment.isEmpty() ? "" : " /* " + member.comment + " */") + "\n")
                .collect(Collectors.joining());
        return isLone() || lines.isEmpty()
                ? lines
                : "    struct {\n" + lines + "    } "
                        + names.variable(routine.plan().name()) + ";\n";
    }

    String reset() {
        return members().stream().map(this::reset).collect(Collectors.joining());
    }

    /** Statements that clear what a bumpless start does not set. */
    String cleared() {
        return Stream.concat(carries(), reaches())
                .filter(Member::exists)
                .map(this::reset)
                .collect(Collectors.joining());
    }

    private String reset(Member member) {
        int[] dimensions = member.dimensions();
        String code = "    " + member(member.name)
                + (dimensions.length == 2 ? "[tap][channel]" : dimensions.length == 1 ? "[slot]" : "") + " = "
                + member.atRest + ";\n";
        return dimensions.length == 2
                ? loop("tap", dimensions[0], loop("channel", dimensions[1], code))
                : dimensions.length == 1 ? loop("slot", dimensions[0], code) : code;
    }

    /** The statements, which are indented once, in a loop. */
    static String loop(String index, int length, String statements) {
        return "    for (int " + index + " = 0; " + index + " < " + length + "; ++" + index + ") {\n"
                + statements.indent(4) + "    }\n";
    }

    private List<Member> members() {
        String word = type.cType();
        String sum = type.isFixed() ? "int64_t" : word;
        int taps = structure.taps().size();
        List<Integer> outputs = List.of(structure.outputs());
        List<Member> members = new ArrayList<>();
        if (taps > 1) {
            members.add(
                    new Member(word, "past", List.of(taps, structure.inputs()), "0", "a ring of the latest inputs"));
            members.add(new Member("int", "newest", List.of(), "0", ""));
        }
        members.add(new Member(sum, "integral", List.of(integrator < 0 ? 0 : 1), "0", ""));
        members.add(new Member(
                sum, "x", List.of(others()), "0", type.isFixed() ? "each state has its own binary point" : ""));
        carries().forEach(members::add);
        if (routine.program().fades()) {
            members.add(new Member(sum, "fade", outputs, "0", ""));
            members.add(new Member(
                    "int", "fading", List.of(), "0", "the samples until the offset of a bumpless start is gone"));
        }
        if (limiter.perSample().isPresent()) {
            members.add(new Member(sum, "last", outputs, "0", "the latest output, for the rate limit"));
        }
        if (limiter.range().isPresent()) {
            Stream.of("low", "high").forEach(end -> members.add(new Member(word, end, outputs, macro(end), "")));
            if (isLone()) {
                members.add(new Member(
                        "int", "limited", List.of(), "0", "whether low and high replace the exported limits"));
            }
        }
        reaches().forEach(members::add);
        return members.stream().filter(Member::exists).toList();
    }

    private Stream<Member> carries() {
        boolean inOthers =
                IntStream.range(0, network.order()).anyMatch(state -> state != integrator && accumulates(state));
        return type != NumberType.FLOAT
                ? Stream.empty()
                : Stream.of(
                        new Member("float", "integral_carry", List.of(integrator < 0 ? 0 : 1), "0", ""),
                        new Member("float", "carry", List.of(inOthers ? others() : 0), "0", ""));
    }

    private Stream<Member> reaches() {
        return routine.reaches().stream()
                .map(routine::listener)
                .flatMap(outer -> Stream.of(
                        new Member(
                                type.cType(),
                                names.stem(outer) + "_low",
                                List.of(),
                                type.lowest(),
                                "the range of " + names.stem(outer) + " that this task can follow"),
                        new Member(type.cType(), names.stem(outer) + "_high", List.of(), type.highest(), "")));
    }

    private String macro(String end) {
        return names.macro(routine.plan().name(), end.toUpperCase(Locale.ROOT));
    }

    private String place(int state) {
        return at(others(), integrator >= 0 && state > integrator ? state - 1 : state);
    }

    private int others() {
        return network.order() - (integrator < 0 ? 0 : 1);
    }

    private boolean isLone() {
        return routine.plan().task().isEmpty();
    }
}
