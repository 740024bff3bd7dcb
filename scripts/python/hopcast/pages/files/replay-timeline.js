// SPDX-License-Identifier: GPL-2.0-only
// Draws the deliveries, losses and control messages of the whole run, with the present moment.
/* global COLOURS, fitCanvas */
/* exported drawTimeline */
"use strict";

const LABEL_PX = 14;

function drawTimeline(canvas, run, time) {
    const {pen, width, height} = fitCanvas(canvas);
    const {delivered, lost, control} = run.counts;
    const [step, floor] = [width * run.bin / run.end, height - LABEL_PX];
    const perPacket = floor / Math.max(1, ...delivered.map((count, bin) => count + lost[bin]));
    delivered.forEach((count, bin) => {
        const losses = lost[bin] > 0 ? Math.max(lost[bin] * perPacket, 2) : 0;
        pen.fillStyle = "#9cc7e2";
        pen.fillRect(bin * step, floor, step, -(count + lost[bin]) * perPacket);
        pen.fillStyle = COLOURS.loss;
        pen.fillRect(bin * step, floor, step, -losses);
    });
    const perMessage = (floor - 1) / Math.max(1, ...control);
    pen.beginPath();
    control.forEach((count, bin) => pen.lineTo((bin + 0.5) * step, floor - count * perMessage));
    Object.assign(pen, {strokeStyle: COLOURS.control, lineWidth: 1.2});
    pen.stroke();
    pen.fillStyle = COLOURS.text;
    pen.fillRect((width - 2) * time / run.end, 0, 2, floor);
    ["left", "center", "right"].forEach((side, half) => {
        pen.textAlign = side;
        pen.fillText(`${Number((half * run.end / 2000).toPrecision(4))} s`, half * width / 2, height - 2);
    });
}
