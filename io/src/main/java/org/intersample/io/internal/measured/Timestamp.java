package org.intersample.io.internal.measured;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A time of day, with or without a date. The date stays text: a log needs only to know when it changes, so the order of day and month never matters.
 *
 * @param seconds since midnight; two fields, as in 12:30, are read as minutes and seconds
 * @param ambiguous whether two fields may as well be hours and minutes
 * @param zone the offset from UTC, in seconds
 */
record Timestamp(String date, double seconds, boolean ambiguous, int zone) {
    private static final int LONGEST = 50;
    private static final String DAY =
            "\\d{1,4}[-/.]\\d{1,2}[-/.]\\d{1,4}|\\d{1,2}[-. ]{1,2}\\p{L}{3,9}\\.?[- ]\\d{2,4}|\\p{L}{3,9}\\.? \\d{1,2},? \\d{4}";
    private static final Pattern DATE = Pattern.compile(DAY);
    private static final Pattern STAMP = Pattern.compile(
            "(?:(?:\\p{L}{3,9},? )?(" + DAY
                    + ")[T_, ]{1,3})?(\\d{1,3}):(\\d\\d)(?::(\\d\\d))?(?:[.,:](\\d{1,12}))? ?([AaPp][Mm])? ?(?:Z|UTC|GMT|([+-]\\d\\d):?(\\d\\d)?)?");

    static Optional<Timestamp> of(String text) {
        if (text.length() > LONGEST || text.indexOf(':') < 0) {
            return Optional.empty();
        }
        Matcher parts = STAMP.matcher(text);
        if (!parts.matches()) {
            return Optional.empty();
        }
        String date = parts.group(1) == null ? "" : parts.group(1);
        int first = Integer.parseInt(parts.group(2));
        if (parts.group(6) != null) {
            first = first % 12 + (parts.group(6).toLowerCase(Locale.ROOT).equals("pm") ? 12 : 0);
        }
        double seconds = 60 * first + Integer.parseInt(parts.group(3));
        boolean withHours = parts.group(4) != null || parts.group(6) != null || !date.isEmpty();
        seconds = withHours ? 60 * seconds + (parts.group(4) == null ? 0 : Integer.parseInt(parts.group(4))) : seconds;
        seconds += parts.group(5) == null ? 0 : Double.parseDouble("0." + parts.group(5));
        int zone = parts.group(7) == null ? 0 : 3600 * Integer.parseInt(parts.group(7));
        zone += parts.group(8) == null
                ? 0
                : 60 * Integer.parseInt(parts.group(7).charAt(0) + parts.group(8));
        return Optional.of(new Timestamp(date, seconds, !withHours && parts.group(5) == null, zone));
    }

    static boolean isDate(String text) {
        return text.length() <= LONGEST && DATE.matcher(text).matches();
    }

    static boolean isDateOrTime(String text) {
        return of(text).isPresent() || isDate(text);
    }

    /** Whether a space between these two entries lies inside one timestamp. */
    static boolean continues(String before, String entry) {
        return (entry.indexOf(':') > 0 || entry.equals("AM") || entry.equals("PM"))
                && of(before + " " + entry).isPresent();
    }
}
