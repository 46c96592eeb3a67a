package org.intersample.io.internal.script;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.intersample.io.internal.decode.Value;

/**
 * What a script leaves behind.
 *
 * @param variables those that are no models
 * @param models in the order in which they were first set
 * @param unlisted the line, such as a load, that may have set further variables, as a {@link Value.Unreadable}
 */
public record EvaluatedScript(Value.Mapping variables, List<ModelVariable> models, Optional<Value> unlisted) {
    /**
     * A variable, field or key that holds a model, or that may hold one and is {@link Value.Unreadable}.
     *
     * @param name such as {@code G} or {@code rig.plant}
     * @param value the model under the keys of a problem file
     * @param sources the loose variables, such as num and den, and the structs that it was computed from
     * @param byProduct whether it comes from a closed loop or a discretization
     */
    public record ModelVariable(String name, Value value, Set<String> sources, boolean byProduct) {}
}
