package org.intersample.io.internal.script.matlab;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.intersample.io.internal.decode.Messages;
import org.intersample.io.internal.script.flow.Closure;
import org.intersample.io.internal.script.flow.Scope;
import org.intersample.io.internal.script.flow.Statement;
import org.intersample.io.internal.script.value.Arguments;
import org.intersample.io.internal.script.value.Datum;
import org.intersample.io.internal.script.value.Datum.Fields;
import org.intersample.io.internal.script.value.Datum.Library;
import org.intersample.io.internal.script.value.Datum.Text;
import org.intersample.io.internal.script.value.Datum.Unknown;
import org.intersample.io.internal.script.value.Numeric;
import org.jspecify.annotations.Nullable;

/** The functions of MATLAB that act on the workspace, and those that are known to leave it alone. */
final class MatlabCommands {
    private static final Set<String> OPEN_ENDED = Set.of(
            "eval",
            "evalc",
            "evalin",
            "assignin",
            "load",
            "run",
            "source",
            "keyboard",
            "uiopen",
            "uiload",
            "uiimport",
            "builtin");

    /** They plot, print or measure, and give no model. */
    private static final Set<String> PASSIVE =
            Set.of(("clc close figure clf cla hold grid sgrid zgrid ngrid box axis axes shg"
                            + " subplot nexttile tiledlayout legend title sgtitle xlabel ylabel zlabel xlim ylim xline yline text"
                            + " plot semilogx semilogy loglog stairs stem line gca gcf drawnow colorbar zoom rotate3d datacursormode"
                            + " disp display fprintf printf puts warning format more echo diary pkg tic toc pause beep home who whos"
                            + " pwd ls dir date clock snapnow saveas print addpath graphics_toolkit assert"
                            + " step stepplot stepinfo impulse impulseplot initial lsim lsimplot bodeplot bodemag nyquist nyquistplot"
                            + " nichols nicholsplot sigma rlocus rlocusplot rlocfind pzmap pzplot iopzmap allmargin bandwidth damp"
                            + " isstable ltiview linearSystemAnalyzer sisotool rltool controlSystemDesigner pidTuner pidtool"
                            + " simulink sim open_system bodeoptions rng ctrb obsv rank order gram lsiminfo getPeakGain"
                            + " isproper isct isdt hsvd diskmargin dlqr lqi lqe")
                    .split(" "));

    private final MatlabInterpreter script;
    /** Whether the script has written a file, which may be the one that it loads later. */
    private boolean saved;

    MatlabCommands(MatlabInterpreter script) {
        this.script = script;
    }

    static boolean mayChangeAll(String name) {
        return OPEN_ENDED.contains(name);
    }

    static boolean isPassive(String name) {
        return PASSIVE.contains(name);
    }

    /** Null if it is no such function. */
    @Nullable
    Datum call(String name, List<Datum> arguments, int outputs) {
        List<String> words = arguments.stream()
                .filter(Text.class::isInstance)
                .map(Arguments::text)
                .toList();
        boolean spelled = words.size() == arguments.size();
        switch (name) {
            case "clear", "clearvars" -> clear(words, spelled);
            case "syms" ->
                words.forEach(word ->
                        script.bind(word.split("\\(", -1)[0], script.unknown("symbolic algebra is not evaluated")));
            case "error" -> {
                if (!arguments.isEmpty()
                        && arguments.get(0) instanceof Text message
                        && !message.text().isEmpty()) {
                    script.stop(true);
                }
            }
            case "cd", "chdir" -> script.files.leave();
            case "save" -> saved = true;
            case "exit", "quit" -> script.stop(false);
            case "load" -> {
                return load(spelled ? words : List.of(), outputs);
            }
            case "feval" -> {
                Datum function = arguments.isEmpty() ? Datum.NONE : arguments.get(0);
                Datum callee = function instanceof Text text ? new Library(text.text()) : function;
                return (callee instanceof Closure || callee instanceof Library) && !arguments.isEmpty()
                        ? script.deeper(
                                () -> script.calls.call(callee, arguments.subList(1, arguments.size()), outputs))
                        : null;
            }
            case "exist" -> {
                Datum found = words.isEmpty() ? null : script.scope.find(words.get(0));
                // A variable that the script has not set may be in the user's workspace.
                return found == null
                                || found instanceof Unknown
                                || (words.size() > 1 && !words.get(1).equals("var"))
                        ? script.unknown("exist depends on the workspace")
                        : Numeric.of(1);
            }
            default -> {
                return mayChangeAll(name) ? openEnded(name, spelled ? words : List.of(), outputs) : null;
            }
        }
        return Datum.NONE;
    }

    private Datum openEnded(String name, List<String> words, int outputs) {
        if (words.size() == 1 && (name.equals("run") || name.equals("source"))) {
            String other = words.get(0).endsWith(".m") ? words.get(0) : words.get(0) + ".m";
            Optional<List<Statement>> statements = script.files.statementsOf(other);
            if (statements.isPresent() && !MatlabInterpreter.isFunctionFile(statements.get())) {
                return runScript(other, statements.get());
            }
        }
        Unknown cause = script.unknown("\"" + name + "\" may change it, and is not evaluated");
        script.scope.forgetAll(cause);
        if (name.equals("evalin") || name.equals("assignin")) {
            script.callers.forEach(caller -> caller.forgetAll(cause));
        }
        return outputs == 0 ? Datum.NONE : cause;
    }

    Datum runScript(String name, List<Statement> statements) {
        for (Statement statement : statements) {
            if (statement instanceof Statement.Define function) {
                Scope home = new Scope(script.scope.outermost(), name);
                script.scope.outermost().functions.put(function.name(), new Closure(function, home, Map.of()));
            }
        }
        script.runBody(statements, script.scope, name);
        return Datum.NONE;
    }

    private void clear(List<String> words, boolean spelled) {
        Scope scope = script.scope;
        int except = Math.max(words.indexOf("-except"), words.indexOf("-x"));
        List<String> listed = except < 0 ? words : words.subList(0, except);
        List<String> kept = except < 0 ? List.of() : words.subList(except + 1, words.size());
        boolean all =
                listed.isEmpty() || List.of("all", "-all", "-a", "variables").contains(listed.get(0));
        if (!spelled || (!all && listed.stream().anyMatch(word -> word.startsWith("-") || word.equals("global")))) {
            scope.forgetAll(script.unknown("this \"clear\" may remove it"));
            return;
        }
        script.budget.step((long) scope.variables.size() * (1 + words.size()) / 8);
        for (String name : Stream.concat(scope.variables.keySet().stream(), scope.homes.keySet().stream())
                .toList()) {
            if ((all || matches(listed, name)) && !matches(kept, name)) {
                if (script.doubt() != null) {
                    script.bind(name, Datum.NONE);
                } else {
                    scope.variables.remove(name);
                    scope.homes.remove(name);
                }
            }
        }
        if (all && kept.isEmpty() && script.doubt() == null) {
            scope.unlisted = null;
        }
    }

    private static boolean matches(List<String> patterns, String name) {
        return patterns.stream().anyMatch(pattern -> matches(pattern, name));
    }

    /** Where * stands for any text. */
    private static boolean matches(String pattern, String name) {
        String[] parts = pattern.split("\\*", -1);
        int from = 0;
        for (int k = 0; k < parts.length - 1 && from >= 0; k++) {
            int found = name.indexOf(parts[k], from);
            from = found < 0 || (k == 0 && found > 0) ? -1 : found + parts[k].length();
        }
        String last = parts[parts.length - 1];
        return parts.length == 1
                ? name.equals(pattern)
                : from >= 0 && name.substring(from).endsWith(last);
    }

    /** Takes the numbers of a file beside the script. Without that file, any variable may have been replaced. */
    private Datum load(List<String> given, int outputs) {
        List<String> words = given.stream().filter(word -> !word.equals("-mat")).toList();
        String name = words.isEmpty() ? "" : words.get(0).contains(".") ? words.get(0) : words.get(0) + ".mat";
        List<String> wanted = words.stream().skip(1).toList();
        Unknown cause = script.unknown("\"load\" may change it, and "
                + (name.isEmpty() ? "its file" : Messages.plain(name)) + " cannot be read from this folder");
        boolean plain = words.stream().noneMatch(word -> word.startsWith("-"));
        Datum content = script.attempt(
                List.of(),
                () -> script.files
                        .find(plain && !saved ? name : "")
                        .<Datum>map(new LoadedFile(script)::variables)
                        .orElse(cause));
        if (outputs > 0) {
            return wanted.isEmpty() && content instanceof Fields ? content : cause;
        }
        if (content instanceof Fields found) {
            found.fields().forEach((variable, value) -> {
                if (wanted.isEmpty() || matches(wanted, variable)) {
                    script.bind(variable, value);
                }
            });
        } else if (plain && !wanted.isEmpty() && wanted.stream().noneMatch(word -> word.contains("*"))) {
            wanted.forEach(variable -> script.scope.forget(variable, cause));
        } else if (!name.endsWith(".mat") && script.files.find(name).isPresent() && !saved) {
            // A table of numbers goes into the variable that is named after its file.
            script.scope.forget(
                    name.substring(0, name.lastIndexOf('.')), script.unknown("a table of numbers is not loaded"));
        } else {
            script.scope.forgetAll(cause);
        }
        return Datum.NONE;
    }
}
