package org.intersample.io.internal.measured;

import java.util.Map;
import java.util.Optional;

/**
 * What the user says about an export, which overrides what the file says.
 *
 * @param columns for each role a column's number, counted from 1, or a part of its name; empty to go by the header
 * @param sweep which of several sweeps to read, counted from 1
 */
public record Layout(
        Optional<String> frequencyUnit,
        Optional<String> magnitudeUnit,
        Optional<String> phaseUnit,
        Map<Role, String> columns,
        Optional<Integer> sweep) {
    public static final Layout UNSTATED =
            new Layout(Optional.empty(), Optional.empty(), Optional.empty(), Map.of(), Optional.empty());
}
