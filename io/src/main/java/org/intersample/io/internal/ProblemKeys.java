package org.intersample.io.internal;

import java.util.List;
import java.util.stream.Stream;

/** The keys that each kind of problem file may have. One list both refuses unknown keys and is shown in a command's help. */
public enum ProblemKeys {
    REDESIGN(
            List.of("redesign", "sweep", "simulate"),
            "plant",
            "controller",
            "period",
            "filter",
            "filter_in_analog_loop",
            "weight",
            "computation_delay",
            "taps",
            "gain_limit",
            "order",
            "keep_dc_gain",
            "upsampling",
            "noise_limit",
            "sensitivity_limit",
            "prewarp",
            "variants",
            "tune",
            "digital_controller"),
    DIAGRAM(
            List.of("redesign", "sweep", "simulate"),
            "plant",
            "controller",
            "inputs",
            "error",
            "blocks",
            "period",
            "computation_delay",
            "tune",
            "digital_controller",
            "variants",
            "weight",
            "noise_limit",
            "sensitivity_limit",
            "prewarp"),
    BENCH(List.of("redesign", "sweep", "simulate"), "limits", "rate_limits", "resolution", "noise", "scenario"),
    SAMPLED_PLANT(
            List.of("analyze", "synthesize"),
            "generalized_plant",
            "controls",
            "measurements",
            "digital_controller",
            "period",
            "computation_delay"),
    DISCRETIZE(List.of("discretize"), "controller", "period", "prewarp"),
    ZEROS(List.of("zeros"), "plant", "period"),
    INVERT(List.of("invert"), "plant", "period", "duration", "reference");

    /** Allowed at the top of every file. */
    static final List<String> COMMON = List.of("parameters", "format_version");

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> commands;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> keys;

    ProblemKeys(List<String> commands, String... keys) {
        this.commands = commands;
        this.keys = List.of(keys);
    }

    public List<String> keys() {
        return keys;
    }

    /** The keys of every kind of file that names this command. */
    public static List<String> ofCommand(String command) {
        return Stream.concat(
                        Stream.of(values())
                                .filter(kind -> kind.commands.contains(command))
                                .flatMap(kind -> kind.keys.stream()),
                        COMMON.stream())
                .distinct()
                .toList();
    }
}
