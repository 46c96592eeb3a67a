package org.intersample.core.internal.expression;

import org.intersample.core.BadInputException;

/** A character of a typed expression, counted from 0. */
public record TextPosition(String text, int index) {
    private static final int SHOWN = 80;

    /** A refusal that reads "cause at character N of "text"; fix". */
    public BadInputException fault(String cause, String fix) {
        return new BadInputException(cause + " at " + this + "; " + fix);
    }

    @Override
    public String toString() {
        String shown = text.length() <= SHOWN
                ? text
                : text.substring(Math.max(0, index - SHOWN / 2), Math.min(text.length(), index + SHOWN / 2));
        return "character " + (index + 1) + " of \"" + shown.replaceAll("\\p{Cntrl}", "?") + "\"";
    }
}
