// An axis maps values to the coordinates that uPlot sees: their logarithms, or the values in a power of ten near
// their range. uPlot's own ticks fail on very short ranges, and within one decade of a log axis.
function makeAxis(spec, arrays) {
    const shows = value => Math.abs(value) <= 1e300 && (value > 0 || !spec.log);
    let largest = spec.range ? Math.max(...spec.range.map(Math.abs)) : 0;
    for (const values of spec.range ? [] : arrays) {
        for (const value of values) if (shows(value)) largest = Math.max(largest, Math.abs(value));
    }
    const unit = largest > 1e-300 && largest < 1e-3 || largest > 1e6 ? 10 ** Math.floor(Math.log10(largest)) : 1;
    const place = value => !shows(value) ? NaN : spec.log ? Math.log10(value) : value / unit;
    const value = at => spec.log ? 10 ** at : at * unit;

    function evenTicks(low, high, most) {
        const power = 10 ** Math.floor(Math.log10((high - low) / most));
        const step = power * [1, 2, 5, 10].find(factor => factor * power * most * 1.000001 >= high - low);
        const first = Math.ceil(low / step);
        const ticks = [];
        for (let k = 0; k <= most + 1 && (first + k) * step <= high; k++) ticks.push((first + k) * step);
        return ticks;
    }

    // The grid lines between two coordinates, each with its label, which may be empty.
    function ticks(low, high, most) {
        if (!spec.log || high - low < 1) {
            const size = Math.max(Math.abs(value(low)), Math.abs(value(high)));
            return evenTicks(value(low), value(high), most).map(tick => [place(tick), format(tick, 13, size)]);
        }
        if (high - low > most) {
            return evenTicks(low, high, most).map(at => [at, format(10 ** at, 1)]);
        }
        const lines = [];
        for (let decade = Math.floor(low); decade <= high; decade++) {
            for (let digit = 1; digit < 10; digit++) {
                const at = decade + Math.log10(digit);
                const labelled = digit === 1 || (3 * (high - low) < most && (digit === 2 || digit === 5));
                if (at >= low && at <= high) lines.push([at, labelled ? format(10 ** at, 1) : '']);
            }
        }
        return lines;
    }

    // The range to show for data between two coordinates, with a margin.
    function around(low, high) {
        if (spec.range) [low, high] = spec.range.map(place);
        if (!(low <= high)) return [0, 1];
        const flat = high - low <= 1e-9 * Math.abs(high) + 1e-14;
        const margin = !flat ? (high - low) / 40 : spec.log ? 0.05 : Math.abs(high) / 10 || 1;
        return [low - margin, high + margin];
    }

    return {label: spec.label, place, value, ticks, around};
}

// At most so many digits, with an exponent where numbers of this size would be long.
function format(value, digits, size = Math.abs(value)) {
    const rounded = Number(value.toPrecision(digits));
    return rounded === 0 || (size >= 1e-3 && size < 1e6) ? String(rounded) : rounded.toExponential().replace('e+', 'e');
}
