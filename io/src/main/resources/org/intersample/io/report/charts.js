// Puts a uPlot chart in front of each figure's image. Users' text reaches the page only as textContent or on a canvas.
const LEAST_DRAG = 8;
const charts = [];

function element(parent, tag, properties) {
    return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

// Base64 of little-endian floats, after a digit that gives their size in bytes.
function decode(text) {
    const bytes = Uint8Array.from(atob(text.slice(1)), character => character.charCodeAt(0));
    return Float64Array.from(new (text[0] === '4' ? Float32Array : Float64Array)(bytes.buffer));
}

class Chart {
    constructor(figure, spec) {
        const arrays = spec.arrays.map(decode);
        this.x = makeAxis(spec.x, spec.series.map(one => arrays[one.x]));
        this.y = makeAxis(spec.y, spec.series.filter(one => one.on).flatMap(one => [arrays[one.y], arrays[one.high]]));
        const placed = (marks, colour) => marks.map(mark => ({
            ...mark, colour, x: this.x.place(mark.x ?? NaN), y: this.y.place(mark.y ?? NaN)}));
        this.series = spec.series.map(one => {
            const x = arrays[one.x].map(this.x.place);
            const [y, high] = [one.y, one.high].map(index => arrays[index].map(this.y.place));
            const rising = one.kind !== 'MARKERS' && x.every((at, k) => k === 0 || at >= x[k - 1]);
            return {...one, x, y, high, rising, marks: placed(one.marks, one.colour)};
        });
        this.marks = placed(spec.marks, '#404040');
        this.circle = spec.unitCircle && [this.x.place(1), this.y.place(1)];
        this.zoomed = null;
        this.box = Object.assign(document.createElement('div'), {className: 'chart'});
        element(this.box, 'div', {className: 'title', textContent: spec.title});
        this.plot = new uPlot(this.options(figure.clientWidth), [null, ...this.series.map(one => [one.x, one.y]), [[], []]], this.box);
        this.readout = element(this.plot.over, 'div', {hidden: true});
        this.reset = element(this.plot.over, 'button', {textContent: 'Reset zoom', hidden: true, onclick: () => this.zoom(null)});
        this.plot.over.addEventListener('wheel', event => this.wheel(event), {passive: false});
        this.addLegend();
        element(this.box, 'div', {className: 'hint', textContent: 'Drag or Ctrl+scroll to zoom. Double-click to zoom out. '
            + 'A switch acts on every plot.' + (spec.thinned ? ' Long curves are thinned here; the CSV file has every point.' : '')});
        figure.prepend(this.box);
        this.zoom(null);
        new ResizeObserver(() => requestAnimationFrame(() => {
            if (this.box.clientWidth > 0 && this.box.clientWidth !== this.plot.width) this.plot.setSize(this.size(this.box.clientWidth));
        })).observe(this.box);
    }

    size(width) {
        return {width, height: Math.round(Math.max(260, width * (this.circle ? 0.6 : 0.42)))};
    }

    options(width) {
        const axis = (scale, own, spacing) => {
            let ticks = [];
            return {
                scale, label: own.label, labelFont: '13px system-ui', labelSize: 20, font: '12px system-ui', stroke: '#1c2430',
                grid: {stroke: '#e4e4e4', width: 1}, ticks: {show: false}, space: 0, incrs: [1e9],
                // With equal scales the range depends on the width, so the width must not depend on the range.
                size: (plot, labels) => scale === 'x' ? 26 : this.circle ? 64
                    : Math.max(50, 14 + 7.5 * Math.max(...(labels ?? ['']).map(text => text.length))),
                splits: (plot, index, low, high) => {
                    const room = scale === 'x' ? plot.width : plot.height;
                    ticks = own.ticks(low, high, Math.max(3, Math.floor(room / spacing)));
                    return ticks.map(tick => tick[0]);
                },
                values: () => ticks.map(tick => tick[1])};
        };
        const scale = {time: false, auto: false, min: 0, max: 1, range: (plot, low, high) => [low, high]};
        const facets = [{scale: 'x', auto: false}, {scale: 'y', auto: false}];
        const across = x => this.plot.valToPos(x, 'x', true), down = y => this.plot.valToPos(y, 'y', true);
        return {
            ...this.size(width), mode: 2, pxAlign: 0, padding: [8, 24, 0, 0], legend: {show: false},
            scales: {x: {...scale}, y: {...scale}},
            axes: [axis('x', this.x, 85), axis('y', this.y, 40)],
            cursor: {y: false, points: {show: false}, dataIdx: () => null, drag: {x: true, y: true, uni: 2 * LEAST_DRAG, dist: LEAST_DRAG, setScale: false},
                bind: {dblclick: () => () => this.zoom(null)}},
            // uPlot needs at least one series, so an empty one comes last.
            series: [{}, ...this.series.map(one => ({
                facets, show: one.on, stroke: one.colour, fill: one.wash, width: one.width,
                dash: one.dashes.map(length => length * devicePixelRatio),
                paths: plot => one.kind === 'BAND'
                    ? {fill: bandPath(one, across, down), flags: 1}
                    : {stroke: curvePath(one, across, down, plot.bbox), flags: 1}})), {facets, show: false}],
            hooks: {
                setSelect: [plot => this.select(plot)],
                setSize: [() => this.circle && queueMicrotask(() => this.zoom(this.zoomed))],
                setCursor: [plot => this.showValues(plot.cursor.left, plot.cursor.top)],
                draw: [plot => drawOverlay(plot, this.circle, [...this.marks, ...this.visible().flatMap(one => one.marks)])]}};
    }

    visible() {
        return this.series.filter(one => one.on);
    }

    // The least and largest x and y of the visible points, optionally of those within a range of x.
    extent([from, to] = [-Infinity, Infinity]) {
        const [right, top] = this.circle || [-Infinity, -Infinity];
        const x = [-right, right], y = [-top, top];
        for (const one of this.visible()) {
            for (let k = 0; k < one.x.length; k++) {
                if (isShown(one, k) && one.x[k] >= from && one.x[k] <= to) {
                    x[0] = Math.min(x[0], one.x[k]);
                    x[1] = Math.max(x[1], one.x[k]);
                    y[0] = Math.min(y[0], one.y[k], one.high[k]);
                    y[1] = Math.max(y[1], one.y[k], one.high[k]);
                }
            }
        }
        return {x, y};
    }

    // Shows the ranges {x, y}. Without a y it follows the curves, and with null everything shows.
    zoom(ranges) {
        const tooClose = range => range && !(range[1] - range[0] > 1e-11 * Math.max(1e-3, Math.abs(range[0])) && range[1] - range[0] < 1e8);
        if (ranges && (tooClose(ranges.x) || tooClose(ranges.y))) return;
        this.zoomed = ranges;
        let x = ranges?.x ?? this.x.around(...this.extent().x);
        const seen = this.extent(x).y;
        let y = ranges?.y ?? this.y.around(...(seen[0] <= seen[1] ? seen : this.extent().y));
        if (this.circle) {
            const {width, height} = this.plot.bbox;
            const ratio = width * this.circle[0] / (x[1] - x[0]) / (height * this.circle[1] / (y[1] - y[0])) || 1;
            const widened = (range, factor) => stretched(range, (range[0] + range[1]) / 2, Math.max(1, factor));
            [x, y] = [widened(x, ratio), widened(y, 1 / ratio)];
        }
        this.reset.hidden = !ranges;
        this.plot.setScale('x', {min: x[0], max: x[1]});
        this.plot.setScale('y', {min: y[0], max: y[1]});
    }

    select(plot) {
        const {left, top, width, height} = plot.select;
        if (width > 0 && height > 0) {
            const x = [left, left + width].map(at => plot.posToVal(at, 'x'));
            const y = [top + height, top].map(at => plot.posToVal(at, 'y'));
            plot.setSelect({left: 0, top: 0, width: 0, height: 0}, false);
            this.zoom({x, y: height > plot.over.clientHeight - 1 && !this.circle ? null : y});
        }
    }

    wheel(event) {
        if (event.ctrlKey || event.metaKey) {
            event.preventDefault();
            const frame = this.plot.over.getBoundingClientRect();
            const about = (key, at) => stretched([this.plot.scales[key].min, this.plot.scales[key].max],
                this.plot.posToVal(at, key), Math.exp(Math.max(-0.25, Math.min(0.25, event.deltaY / 100))));
            this.zoom({x: about('x', event.clientX - frame.left), y: about('y', event.clientY - frame.top)});
        }
    }

    // The nearest point gives the x. Every other curve that has one value there is read at the same x.
    showValues(left, top) {
        const plot = this.plot;
        let nearest = null, least = Infinity;
        for (const one of left >= 0 ? this.visible() : []) {
            for (let k = 0; k < one.x.length; k++) {
                const gap = plot.valToPos(one.x[k], 'x') - left, rise = plot.valToPos(one.y[k], 'y') - top;
                // Along a curve it is x that counts, and y only chooses among the curves.
                const distance = Math.hypot(gap, one.rising ? Math.min(Math.abs(rise) / 20, 4) : rise);
                if (distance < least && gap + left >= 0 && gap + left <= plot.bbox.width / devicePixelRatio) [nearest, least] = [{one, k}, distance];
            }
        }
        if (!this.readout) return;
        this.readout.replaceChildren();
        this.readout.hidden = !nearest;
        if (!nearest) return;
        const x = nearest.one.x[nearest.k];
        // Zooming in shows more digits.
        const text = (key, at) => {
            const axis = this[key], span = axis.value(plot.scales[key].max) - axis.value(plot.scales[key].min);
            return format(axis.value(at), Math.max(4, Math.min(12, 4 + Math.floor(Math.log10(Math.abs(axis.value(at)) / span)))));
        };
        const list = element(this.readout, 'div', {className: 'values'});
        element(list, 'div', {textContent: `${this.x.label}: ${text('x', x)}`});
        const rows = new Map();
        for (const one of [...this.visible()].sort((a, b) => (a.kind === 'BAND') - (b.kind === 'BAND'))) {
            const [y, high] = [one.y, one.high].map(values => one === nearest.one ? values[nearest.k]
                : one.rising && nearest.one.rising ? valueAt(one, values, x) : NaN);
            if (Number.isNaN(y + high)) continue;
            if (!rows.has(one.name)) {
                rows.set(one.name, element(list, 'div'));
                element(rows.get(one.name), 'b', {textContent: one.name}).style.color = one.colour;
            }
            rows.get(one.name).append(one.kind === 'BAND' ? ` (${text('y', y)} to ${text('y', high)})` : text('y', y));
            const down = plot.valToPos(y, 'y');
            if (one.kind !== 'BAND' && down >= 0 && down <= plot.over.clientHeight) {
                Object.assign(element(this.readout, 'div', {className: 'dot'}).style,
                    {left: plot.valToPos(x, 'x') + 'px', top: down + 'px', background: one.colour});
            }
        }
        list.style.left = Math.max(-50, left > plot.over.clientWidth / 2 ? left - 14 - list.offsetWidth : left + 14) + 'px';
        list.style.top = Math.max(0, Math.min(top + 14, plot.over.clientHeight - list.offsetHeight)) + 'px';
    }

    addLegend() {
        const legend = element(this.box, 'div', {className: 'legend'});
        for (const one of this.series.filter(series => series.inLegend)) {
            const label = element(legend, 'label');
            one.input = element(label, 'input', {type: 'checkbox', checked: one.on, autocomplete: 'off',
                onchange: event => charts.forEach(chart => chart.show(one.name, event.target.checked))});
            const pen = element(label, 'canvas', {width: 72, height: 28}).getContext('2d');
            const sample = new Path2D(one.kind === 'MARKERS' ? '' : 'M0 7H36');
            if (one.kind === 'MARKERS') addMarker(sample, one.marker, 18, 7, 9);
            pen.scale(2, 2);
            Object.assign(pen, one.kind === 'BAND' ? {strokeStyle: one.wash, lineWidth: 12} : {strokeStyle: one.colour, lineWidth: one.width});
            pen.setLineDash(one.dashes);
            pen.stroke(sample);
            element(label, 'span', {textContent: one.name});
        }
    }

    show(name, on) {
        this.series.forEach((one, index) => {
            if (one.name === name) {
                one.on = on;
                if (one.input) one.input.checked = on;
                this.plot.setSeries(index + 1, {show: on});
            }
        });
        this.zoom(this.zoomed);
    }
}

function stretched([low, high], centre, factor) {
    return [centre + (low - centre) * factor, centre + (high - centre) * factor];
}

for (const data of document.querySelectorAll('figure > script')) {
    try {
        charts.push(data.parentNode.chart = new Chart(data.parentNode, JSON.parse(data.textContent)));
    } catch (fault) {
        // The image stays in place of this chart, and the others are still made.
        reportError(fault);
    }
}
addEventListener('beforeprint', () => document.querySelectorAll('details').forEach(block => block.open = true));
