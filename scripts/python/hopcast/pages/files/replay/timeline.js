// SPDX-License-Identifier: GPL-2.0-only
// Draws the deliveries, losses and control messages of the whole run, with the present moment.
/* global COLOURS, LOOKS, Pen, clamp, roundDown, roundUp */
/* exported Timeline */
"use strict";

const PLOT = {leftPx: 40, rightPx: 8, titlePx: 17, axisPx: 17, leastTickPx: 60, leastBarPx: 2};
const RULE = {colour: "#d8dde3", width: 1};

const toLabel = (number) => number.toLocaleString("en", {notation: "compact", maximumSignificantDigits: 3});

class Timeline {
    constructor(canvas, run) {
        Object.assign(this, {canvas, run, deaths: run.deaths()});
        this.follow(null);
    }

    // Counts one flow, or with null all. A flow of which the page has only a sample cannot be counted.
    follow(flow) {
        const fates = flow ? flow.packets.flatMap(({time, receivers}) => receivers.map((r) => [time, r.isServed])) : [];
        this.flow = flow && fates.length === flow.expected ? flow : null;
        this.counts = {...this.run.counts};
        if (this.flow) {
            const [delivered, lost] = [0, 1].map(() => this.counts.lost.map(() => 0));
            fates.forEach(([time, isServed]) => (isServed ? delivered : lost)[Math.floor(time / this.run.bin)]++);
            Object.assign(this.counts, {delivered, lost});
        }
    }

    get plotPx() {
        return this.canvas.clientWidth - PLOT.leftPx - PLOT.rightPx;
    }

    xOf(time) {
        return PLOT.leftPx + this.plotPx * Math.min(time / this.run.end, 1);
    }

    timeAt(x) {
        return this.run.end * clamp((x - PLOT.leftPx) / this.plotPx, 0, 1);
    }

    draw(time) {
        const pen = this.pen = new Pen(this.canvas);
        const {delivered, lost, control} = this.counts;
        const floor = pen.height - PLOT.axisPx;
        const hasPackets = this.run.packets.length > 0;
        const middle = hasPackets ? Math.round(0.58 * floor) : 0;
        if (hasPackets) {
            const whose = this.flow ? this.flow.name : "all flows";
            const title = [["Delivered", "#2b7bb0"], [" and "], ["lost", COLOURS.loss], [` per second: ${whose}`]];
            const all = delivered.map((count, bin) => count + lost[bin]);
            this.drawStrip([0, middle], title, [[all, COLOURS.delivery], [lost, COLOURS.loss]]);
        }
        this.drawStrip([middle, floor], [["Control messages per second"]], [[control, COLOURS.control]]);
        this.drawAxis(floor);
        this.deaths.forEach((death) => pen.mark([this.xOf(death), floor], {...LOOKS.dead, size: 3}));
        for (const [top, bottom] of hasPackets ? [[0, middle], [middle, floor]] : [[0, floor]]) {
            pen.line([this.xOf(time), top + PLOT.titlePx], [this.xOf(time), bottom], {colour: COLOURS.text, width: 2});
        }
    }

    // The first of the series is the highest.
    drawStrip([top, floor], title, series) {
        const {pen, run} = this;
        const toRate = 1000 / run.bin;
        const most = roundUp(Math.max(...series[0][0], 1) * toRate);
        const ceiling = top + PLOT.titlePx;
        let x = PLOT.leftPx;
        for (const [words, colour = COLOURS.node] of title) {
            pen.text(words, [x, ceiling - 4], colour);
            x += pen.widthOf(words);
        }
        for (const [rate, y, baseline] of [[most, ceiling, ceiling + 7], [0, floor, floor]]) {
            pen.line([this.xOf(0), y], [this.xOf(run.end), y], RULE);
            pen.text(toLabel(rate), [PLOT.leftPx - 4, baseline], COLOURS.node, "right");
        }
        for (const [counts, colour] of series) {
            pen.ink.fillStyle = colour;
            counts.forEach((count, bin) => {
                const [left, right] = [bin, bin + 1].map((edge) => Math.round(this.xOf(edge * run.bin)));
                const height = count && Math.max((floor - ceiling) * count * toRate / most, PLOT.leastBarPx);
                pen.ink.fillRect(left, floor, Math.max(right - left, 1), -height);
            });
        }
    }

    drawAxis(floor) {
        const {pen, run} = this;
        const step = roundDown(2 * run.end * PLOT.leastTickPx / Math.max(this.plotPx, PLOT.leastTickPx));
        for (let time = 0; time <= Math.ceil(run.end); time += step) {
            const [x, label] = [this.xOf(time), `${Number((time / 1000).toPrecision(6))} s`];
            pen.line([x, floor], [x, floor + 4], {colour: COLOURS.node, width: 1});
            pen.text(label, [Math.min(x, pen.width - pen.widthOf(label) / 2), pen.height - 2], COLOURS.text, "center");
        }
    }
}
