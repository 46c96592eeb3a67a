package org.intersample.io.internal.script.python;

import java.util.List;
import java.util.Set;
import org.intersample.io.internal.script.value.Elementwise;

/** What the functions and methods of Python's libraries may do to their arguments, by name. */
final class PythonEffects {
    /** Their functions leave their arguments alone, apart from those below. */
    private static final Set<String> TRUSTED =
            Set.of(("builtins numpy scipy control math cmath matplotlib mpl_toolkits pylab sympy"
                            + " pandas seaborn plotly slycot sys os time json csv pickle pathlib logging warnings random copy types"
                            + " argparse itertools pprint IPython __future__")
                    .split(" "));

    static final Set<String> CHANGING =
            Set.of(("fill_diagonal put putmask put_along_axis copyto shuffle at setattr delattr"
                            + " __setitem__ __setattr__ __iadd__ __imul__ fill sort resize itemset partition setfield byteswap"
                            + " pop popitem remove reverse clear update setdefault extend insert append")
                    .split(" "));
    /** Their result shares memory with their argument. */
    static final Set<String> VIEWING =
            Set.of(("asarray asmatrix mat atleast_1d atleast_2d squeeze reshape ravel transpose"
                            + " real flip StateSpace ZerosPolesGain lti dlti")
                    .split(" "));

    /** The transfer function that they give may hold the very arrays of their arguments. */
    static final Set<String> SHARING = Set.of("tf", "TransferFunction", "to_tf", "negate", "append");

    static final Set<String> OPEN_ENDED =
            Set.of("exec", "eval", "globals", "locals", "vars", "execfile", "get_ipython");
    static final Set<String> PRINTING = Set.of(
            "print",
            "display",
            "str",
            "repr",
            "format",
            "input",
            "open",
            "type",
            "isinstance",
            "hasattr",
            "getattr",
            "any",
            "all",
            "sorted",
            "map",
            "filter",
            "set",
            "bool",
            "help",
            "id",
            "dir",
            "divmod");

    private PythonEffects() {}

    static boolean isTrusted(String name) {
        return TRUSTED.contains(name.split("\\.", 2)[0]);
    }

    /** NumPy's elementwise functions write into an array that follows their operands. */
    static boolean hasOutputArray(String name, int arguments) {
        return (arguments == 3
                        && List.of(
                                        "add",
                                        "subtract",
                                        "multiply",
                                        "divide",
                                        "power",
                                        "dot",
                                        "matmul",
                                        "maximum",
                                        "minimum")
                                .contains(name))
                || (arguments == 2
                        && (name.equals("negative")
                                || name.equals("square")
                                || (Elementwise.function(name) != null
                                        && !List.of("round", "log").contains(name))));
    }

    /** Whether a method of this name changes its object. */
    static boolean changesObject(String method) {
        return CHANGING.contains(method);
    }
}
