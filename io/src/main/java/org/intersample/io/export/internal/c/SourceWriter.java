package org.intersample.io.export.internal.c;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.intersample.io.export.internal.NumberType;

/** Writes the source file: the helpers that the routines call, the reset, and the routines' functions. */
final class SourceWriter {
    /** Each helper comes after those that it calls. */
    private static final List<String> HELPERS = List.of("""
            /* Divides by 2^bits and rounds down. C leaves >> of a negative number to the compiler, so this does without. */
            static inline int64_t down(int64_t value, int bits)
            {
                return value < 0 ? ~(~value >> bits) : value >> bits;
            }
            """, """
            /* Multiplies by 2^bits. */
            static inline int64_t up(int64_t value, int bits)
            {
                return value * ((int64_t)1 << bits);
            }
            """, """
            /* A product of two 32-bit numbers. */
            static inline int64_t times(int32_t factor, int64_t value)
            {
                return (int64_t)factor * (int32_t)value;
            }
            """, """
            /* The upper 64 bits of the 96-bit product. */
            static inline int64_t upper(int32_t factor, int64_t value)
            {
                return (int64_t)factor * (int32_t)down(value, 32) + down(factor * (int64_t)(uint32_t)value, 32);
            }
            """, """
            /* Saturates at -2^bits and 2^bits - 1. With every signal held in its range, no sum can overflow. */
            static inline int64_t saturated(int64_t value, int bits)
            {
                const int64_t end = (int64_t)1 << bits;
                if (((uint64_t)value + (uint64_t)end) >> (bits + 1) != 0) {
                    return value < 0 ? -end : end - 1;
                }
                return value;
            }
            """, """
            static inline @sum clamp(@sum value, @sum low, @sum high)
            {
                return value < low ? low : value > high ? high : value;
            }
            """, """
            /* Adds to a state, and carries what rounding dropped over to the next sample (Kahan's summation), so that
               small changes do not stall. The volatile keeps a compiler from optimizing the carry away. */
            static void accumulate(float *x, float *carry, float change)
            {
                const float owed = change + *carry;
                volatile float sum = *x + owed;
                volatile float added = sum - *x;
                *carry = owed - added;
                *x = sum;
            }
            """);

    private static final Pattern DEFINED = Pattern.compile("static [^(]* (\\w+\\()");

    private SourceWriter() {}

    static String source(CNames names, List<RoutineWriter> routines) {
        NumberType type = routines.get(0).type;
        StringBuilder code = new StringBuilder(RoutineWriter.function(
                names.filled("void @name_reset(@name_state *state)"),
                routines.stream().map(routine -> routine.layout.reset()).collect(Collectors.joining())));
        routines.forEach(routine -> code.append(routine.source()));
        for (int i = HELPERS.size() - 1; i >= 0; i--) {
            String call = DEFINED.matcher(HELPERS.get(i))
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group(1);
            if (code.indexOf(call) >= 0) {
                code.insert(0, "\n" + HELPERS.get(i).replace("@sum", type.isFixed() ? "int64_t" : type.cType()));
            }
        }
        boolean needsLargest = !type.isFixed() && code.indexOf(type.highest()) >= 0;
        return names.filled("#include \"@name.h\"\n") + (needsLargest ? "\n#include <float.h>\n" : "") + code;
    }
}
