// The shapes of series, in the pixels of a canvas. A series has coordinates x, y and high, in which NaN is a gap.
const isShown = (series, k) => Number.isFinite(series.x[k] + series.y[k] + series.high[k]);

// A regular polygon or its spokes, as in the PNG image.
function addMarker(path, [corners, turn, spokes], x, y, size) {
    for (let k = 0; k <= corners; k++) {
        const angle = (turn + 360 * k / corners) * Math.PI / 180;
        const corner = [x + Math.sin(angle) * size / 2, y - Math.cos(angle) * size / 2];
        if (spokes) path.moveTo(x, y);
        else if (k === 0) path.moveTo(...corner);
        path.lineTo(...corner);
    }
}

// Draws segments cut to a box (Liang and Barsky, 1984), since a browser drops a dashed line that runs far outside.
function clippedPen(path, box) {
    let x0 = NaN, y0 = NaN, down = false;
    return (x1, y1) => {
        let from = 0, to = Number.isFinite(x0 + y0 + x1 + y1) ? 1 : -1;
        for (const [start, change, low, size] of [[x0, x1 - x0, box.left, box.width], [y0, y1 - y0, box.top, box.height]]) {
            const shares = [(low - 10 - start) / change, (low + size + 10 - start) / change];
            from = Math.max(from, Math.min(...shares));
            to = Math.min(to, Math.max(...shares));
        }
        if (from <= to) {
            if (!down || from > 0) path.moveTo(x0 + from * (x1 - x0), y0 + from * (y1 - y0));
            path.lineTo(x0 + to * (x1 - x0), y0 + to * (y1 - y0));
        }
        down = from <= to && to === 1;
        x0 = x1;
        y0 = y1;
    };
}

function bandPath(series, across, down) {
    const path = new Path2D();
    const near = pixels => Math.max(-1e6, Math.min(1e6, pixels));
    for (let k = 0, start = 0; k < series.x.length; k++) {
        if (!isShown(series, k)) start = k + 1;
        else path[k === start ? 'moveTo' : 'lineTo'](near(across(series.x[k])), near(down(series.y[k])));
        for (let back = k; back >= start && !isShown(series, k + 1); back--) {
            path.lineTo(near(across(series.x[back])), near(down(series.high[back])));
        }
    }
    return path;
}

function curvePath(series, across, down, box) {
    const path = new Path2D();
    const lineTo = clippedPen(path, box);
    for (let k = 0; k < series.x.length; k++) {
        const x = across(series.x[k]), y = down(series.y[k]);
        if (series.kind === 'STAIRS' && isShown(series, k - 1)) lineTo(x, down(series.y[k - 1]));
        if (series.kind !== 'MARKERS') lineTo(x, y);
        // A point between two gaps would not show as a line.
        if (isShown(series, k) && (series.kind === 'MARKERS' || !(isShown(series, k - 1) || isShown(series, k + 1)))) {
            addMarker(path, series.marker, x, y, series.markerSize * devicePixelRatio);
        }
    }
    return path;
}

// The y of a series with rising x, as drawn at a given x; NaN outside it.
function valueAt(series, values, x) {
    let low = 0, high = series.x.length - 1;
    if (!(x >= series.x[low] && x <= series.x[high])) return NaN;
    while (low < high) {
        const middle = (low + high + 1) >> 1;
        if (series.x[middle] <= x) low = middle;
        else high = middle - 1;
    }
    if (series.x[low] === x || series.kind === 'STAIRS') return values[low];
    return values[low] + (values[low + 1] - values[low]) * (x - series.x[low]) / (series.x[low + 1] - series.x[low]);
}

// Draws the unit circle and the marks. Each label takes the nearest place where it covers no earlier one.
function drawOverlay(plot, circle, marks) {
    const {ctx, bbox} = plot, scale = devicePixelRatio, line = 15 * scale, taken = [];
    const across = x => plot.valToPos(x, 'x', true), down = y => plot.valToPos(y, 'y', true);
    const inside = (x, y) => x >= bbox.left && x <= bbox.left + bbox.width && y >= bbox.top && y <= bbox.top + bbox.height;
    ctx.save();
    Object.assign(ctx, {lineWidth: scale, font: `${12 * scale}px system-ui`, textAlign: 'left', textBaseline: 'middle', strokeStyle: '#808080'});
    ctx.setLineDash([]);
    ctx.beginPath();
    ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    ctx.stroke();
    ctx.clip();
    ctx.strokeStyle = '#404040';
    if (circle) {
        ctx.beginPath();
        ctx.ellipse(across(0), down(0), across(circle[0]) - across(0), down(0) - down(circle[1]), 0, 0, 2 * Math.PI);
        ctx.stroke();
    }
    ctx.setLineDash([2 * scale, 3 * scale]);
    for (const mark of marks) {
        const x = across(mark.x), y = mark.vertical ? bbox.top : down(mark.y);
        if (!inside(x, y)) continue;
        ctx.beginPath();
        ctx.fillStyle = mark.colour;
        if (mark.vertical) {
            ctx.moveTo(x, y);
            ctx.lineTo(x, y + bbox.height);
            ctx.stroke();
        } else {
            ctx.arc(x, y, 4 * scale, 0, 2 * Math.PI);
            ctx.fill();
        }
        const width = ctx.measureText(mark.label).width + 4 * scale;
        for (let place = 0; place < 24; place++) {
            // Stacked above right and below left, where a falling curve leaves room, and then in the other two corners.
            const corner = Math.floor(place / 6), lines = place % 6;
            const left = corner % 2 ? x - 6 * scale - width : x + 6 * scale;
            const top = corner % 3 ? y + 3 * scale + line * lines : y - 3 * scale - line * (lines + 1);
            const covers = ([l, t, w]) => left < l + w && l < left + width && Math.abs(top - t) < line;
            if (inside(left, top) && inside(left + width, top + line) && !taken.some(covers)) {
                taken.push([left, top, width]);
                ctx.fillStyle = '#ffffffc8';
                ctx.fillRect(left, top, width, line);
                ctx.fillStyle = mark.colour;
                ctx.fillText(mark.label, left + 2 * scale, top + line / 2);
                break;
            }
        }
    }
    ctx.restore();
}
