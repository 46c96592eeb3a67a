package org.intersample.io.internal.script.value;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.intersample.io.internal.script.value.Datum.Unknown;
import org.jspecify.annotations.Nullable;

/** A Python list, array, dict or model: one object that several names may share, so that a change through one shows through all. */
public final class Mutable implements Datum {
    private Datum content;
    /** The objects that share its memory, as a slice does with its array. It is one of them. */
    private List<Mutable> views = new ArrayList<>(List.of(this));

    /** For a model, a stand-in for each of its arrays by name, which the arrays that it hands out are views of. */
    private final Map<String, Mutable> arrays = new HashMap<>();
    /** For such a stand-in, the model. */
    private @Nullable Mutable model;

    public Mutable(Datum content) {
        this.content = content;
    }

    /** The content of an object, and any other value as it is. */
    public static Datum contentOf(Datum value) {
        return value instanceof Mutable mutable ? mutable.content : value;
    }

    public Datum content() {
        return content;
    }

    public List<Mutable> views() {
        return views;
    }

    /** The memory of one of this model's arrays. A change to it makes the model unknown, and leaves the model's other arrays alone. */
    public Mutable array(String name) {
        return arrays.computeIfAbsent(name, key -> {
            Mutable memory = new Mutable(Numeric.EMPTY);
            memory.model = this;
            return memory;
        });
    }

    public List<Mutable> arrays() {
        return List.copyOf(arrays.values());
    }

    /** Makes this and the other views of the same memory. */
    public Mutable viewing(Mutable other) {
        if (other.views != views) {
            List<Mutable> joined = other.views;
            for (Mutable view : views) {
                view.views = joined;
                joined.add(view);
            }
        }
        return this;
    }

    /** Changes it in place. How that shows in other views is not followed, so they get {@code stale}. */
    public void change(Datum replacement, Unknown stale) {
        for (Mutable view : views) {
            view.content = stale.model(Datum.mayBeModel(view));
            if (view.model != null) {
                view.model.content = stale.model(Datum.mayBeModel(view.model));
            }
        }
        content = replacement instanceof Unknown unknown ? unknown.model(Datum.mayBeModel(this)) : replacement;
    }
}
