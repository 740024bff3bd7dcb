// SPDX-License-Identifier: GPL-2.0-only
// Draws lines and marks on a canvas, each in one of the looks.
/* global COLOURS, distance */
/* exported Pen */
"use strict";

const ARROW = {tipAt: 0.6, angle: 0.45, asidePx: 1.5, leastPx: 12};

class Pen {
    // Gives the canvas a pixel for each of the screen's, and clears it.
    constructor(canvas) {
        const [width, height, density] = [canvas.clientWidth, canvas.clientHeight, window.devicePixelRatio];
        if (canvas.width !== Math.round(width * density) || canvas.height !== Math.round(height * density)) {
            [canvas.width, canvas.height] = [Math.round(width * density), Math.round(height * density)];
        }
        Object.assign(this, {width, height, ink: canvas.getContext("2d")});
        this.ink.setTransform(density, 0, 0, density, 0, 0);
        this.ink.clearRect(0, 0, width, height);
        this.ink.font = "11px system-ui, sans-serif";
    }

    faded(alpha, draw) {
        const before = this.ink.globalAlpha;
        this.ink.globalAlpha = before * alpha;
        draw();
        this.ink.globalAlpha = before;
    }

    trace(points) {
        this.ink.beginPath();
        points.forEach((point) => this.ink.lineTo(point[0], point[1]));
    }

    stroke({colour, width, dash = []}) {
        Object.assign(this.ink, {strokeStyle: colour, lineWidth: width});
        this.ink.setLineDash(dash);
        this.ink.stroke();
    }

    fill(points, colour) {
        this.trace(points);
        this.ink.fillStyle = colour;
        this.ink.fill();
    }

    // One path for each line: a single path of thousands is slow to draw.
    line(from, to, look) {
        this.trace([from, to]);
        this.stroke(look);
    }

    // It keeps to its right, so that a hop and the hop back are both seen.
    arrow(from, to, look) {
        const heading = Math.atan2(to[1] - from[1], to[0] - from[0]);
        const step = ([x, y], angle, px) => [x + px * Math.cos(heading + angle), y + px * Math.sin(heading + angle)];
        const [start, end] = [from, to].map((point) => step(point, Math.PI / 2, ARROW.asidePx + look.width / 2));
        this.line(start, end, look);
        if (distance(start, end) >= ARROW.leastPx) {
            const size = 5 + 2 * look.width;
            const tip = step(start, 0, ARROW.tipAt * distance(start, end) + size / 2);
            this.fill([tip, step(tip, ARROW.angle, -size), step(tip, -ARROW.angle, -size)], look.colour);
        }
    }

    ring([x, y], look) {
        this.ink.beginPath();
        this.ink.arc(x, y, look.size, 0, 2 * Math.PI);
        this.stroke(look);
        if (look.isStruck) {
            this.line([x - look.size, y + look.size], [x + look.size, y - look.size], look);
        }
    }

    cross([x, y], look) {
        this.line([x - look.size, y - look.size], [x + look.size, y + look.size], look);
        this.line([x - look.size, y + look.size], [x + look.size, y - look.size], look);
    }

    polygon([x, y], {colour, corners, eighths, size}) {
        const angles = Array.from({length: corners}, (_, corner) => 2 * Math.PI * (corner / corners + eighths / 8));
        this.fill(angles.map((angle) => [x + size * Math.cos(angle), y + size * Math.sin(angle)]), colour);
    }

    mark(point, look) {
        this[look.shape](point, look);
    }

    // With a white rim, so that it can be read over lines.
    text(text, [x, y], colour = COLOURS.text, textAlign = "left") {
        Object.assign(this.ink, {textAlign, fillStyle: colour, strokeStyle: "#fff", lineWidth: 3, lineJoin: "round"});
        this.ink.setLineDash([]);
        this.ink.strokeText(text, x, y);
        this.ink.fillText(text, x, y);
    }

    widthOf(text) {
        return this.ink.measureText(text).width;
    }
}
