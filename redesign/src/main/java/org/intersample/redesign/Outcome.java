package org.intersample.redesign;

import java.util.Optional;

/** What came of one method: a design, or the reason why there is none. */
public sealed interface Outcome permits Design, Outcome.Failure {
    /** The {@link Method#toString}, or the name given to a user's own controller. */
    String method();

    /** The design, if there is one and it stabilizes the true loop. */
    default Optional<Design> stableDesign() {
        return this instanceof Design design && design.isStable() ? Optional.of(design) : Optional.empty();
    }

    /** A method that gave no controller. */
    record Failure(String method, String reason) implements Outcome {}
}
