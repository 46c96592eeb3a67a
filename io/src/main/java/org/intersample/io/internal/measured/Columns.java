package org.intersample.io.internal.measured;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;
import org.intersample.io.internal.decode.Messages;

/** The three columns, counted from 0, that hold the response: the frequency, and then magnitude and phase or the real and imaginary parts. */
record Columns(int frequency, int first, int second, boolean polar) {
    private static final int NAMES_SHOWN = 12;
    private static final String EXAMPLE =
            "\"columns: {frequency: 1, magnitude: 2, phase: 3}\", or the same with real and imaginary";

    /** The columns that the user chose by number or by name. */
    static Columns stated(List<String> names, Map<Role, String> chosen) {
        boolean polar = chosen.keySet().equals(Set.of(Role.FREQUENCY, Role.MAGNITUDE, Role.PHASE));
        if (!polar && !chosen.keySet().equals(Set.of(Role.FREQUENCY, Role.REAL, Role.IMAGINARY))) {
            throw new BadInputException("columns", "three columns are needed; write " + EXAMPLE);
        }
        Columns columns = new Columns(
                find(names, chosen.getOrDefault(Role.FREQUENCY, "")),
                find(names, chosen.getOrDefault(polar ? Role.MAGNITUDE : Role.REAL, "")),
                find(names, chosen.getOrDefault(polar ? Role.PHASE : Role.IMAGINARY, "")),
                polar);
        if (IntStream.of(columns.frequency, columns.first, columns.second)
                        .distinct()
                        .count()
                < 3) {
            throw new BadInputException("columns", "one column is named twice; choose three of " + listed(names));
        }
        return columns;
    }

    static int find(List<String> names, String choice) {
        String part = choice.toLowerCase(Locale.ROOT);
        int[] exact = IntStream.range(0, names.size())
                .filter(j ->
                        choice.equals(Integer.toString(j + 1)) || names.get(j).equalsIgnoreCase(choice))
                .toArray();
        int[] found = exact.length > 0 || choice.matches("-?\\d+")
                ? exact
                : IntStream.range(0, names.size())
                        .filter(j -> names.get(j).toLowerCase(Locale.ROOT).contains(part))
                        .toArray();
        if (found.length != 1) {
            throw new BadInputException(
                    "columns",
                    Messages.quoted(choice) + (found.length == 0 ? " is no column" : " fits several columns")
                            + "; give the number of one of " + listed(names));
        }
        return found[0];
    }

    /** The columns that the header names. Of columns with the same values only the first counts, since some programs repeat them for each trace. */
    static Columns named(List<String> names, BiPredicate<Integer, Integer> sameValues) {
        Map<Role, List<Integer>> found = new EnumMap<>(Role.class);
        for (int j = 0; j < names.size(); j++) {
            int column = j;
            role(names, j).ifPresent(role -> {
                List<Integer> earlier = found.computeIfAbsent(role, none -> new ArrayList<>());
                if (earlier.stream().noneMatch(other -> sameValues.test(other, column))) {
                    earlier.add(column);
                }
            });
        }
        List<Integer> frequency = found.getOrDefault(Role.FREQUENCY, List.of());
        List<Integer> phase = found.getOrDefault(Role.PHASE, List.of());
        List<Integer> real = found.getOrDefault(Role.REAL, List.of());
        List<Integer> imaginary = found.getOrDefault(Role.IMAGINARY, List.of());
        List<Integer> magnitude = found.getOrDefault(Role.MAGNITUDE, List.of());
        if (frequency.size() == 1 && phase.size() == 1) {
            magnitude = belongingTo(phase.get(0), magnitude, names);
            if (magnitude.size() == 1) {
                return new Columns(frequency.get(0), magnitude.get(0), phase.get(0), true);
            }
        }
        if (frequency.size() == 1 && phase.size() <= 1 && real.size() == 1 && imaginary.size() == 1) {
            return new Columns(frequency.get(0), real.get(0), imaginary.get(0), false);
        }
        if (names.size() < 3) {
            throw new BadInputException(
                    "the table has only " + names.size() + " columns; export the frequency with both the"
                            + " magnitude and the phase, or with the real and imaginary parts");
        }
        boolean several = phase.size() > 1 || real.size() > 1 || (phase.size() == 1 && magnitude.size() > 1);
        throw new BadInputException(
                "columns",
                (several
                                ? "the file holds several responses"
                                : "the header does not say which columns hold the response")
                        + "; the columns are " + listed(names) + ". Choose three, as in " + EXAMPLE);
    }

    /** ngspice gives both parts of a complex vector the vector's name. */
    private static Optional<Role> role(List<String> names, int j) {
        String name = names.get(j);
        boolean first = j + 1 < names.size() && name.equals(names.get(j + 1));
        boolean second = j > 0 && name.equals(names.get(j - 1));
        return Role.of(name)
                .or(() -> Role.isSpice(name) && first != second
                        ? Optional.of(first ? Role.REAL : Role.IMAGINARY)
                        : Optional.empty());
    }

    /** An analyser may also list the level of its source or of its reference channel, and one magnitude in two units. */
    private static List<Integer> belongingTo(int phase, List<Integer> magnitudes, List<String> names) {
        List<Integer> left = magnitudes;
        for (BiPredicate<String, String> test : List.<BiPredicate<String, String>>of(
                (name, phaseName) -> Role.source(name).equals(Role.source(phaseName)),
                (name, phaseName) -> Units.levelIn(name).isEmpty())) {
            List<Integer> passing = left.stream()
                    .filter(j -> test.test(names.get(j), names.get(phase)))
                    .toList();
            left = passing.isEmpty() ? left : passing;
        }
        List<Integer> decibels = left.stream()
                .filter(j -> Units.magnitudeIn(names.get(j)).equals(Optional.of(Units.DECIBELS)))
                .toList();
        boolean oneQuantity = left.stream()
                        .map(j -> Role.words(names.get(j).replaceAll("[(\\[].*", "")))
                        .distinct()
                        .count()
                == 1;
        return oneQuantity && decibels.size() == 1 ? decibels : left;
    }

    static String listed(List<String> names) {
        return IntStream.range(0, Math.min(NAMES_SHOWN, names.size()))
                        .mapToObj(j -> (j + 1) + (names.get(j).isEmpty() ? "" : " " + Messages.quoted(names.get(j))))
                        .collect(Collectors.joining(", "))
                + (names.size() > NAMES_SHOWN ? ", ..." : "");
    }
}
