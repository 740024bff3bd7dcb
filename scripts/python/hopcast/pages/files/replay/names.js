// SPDX-License-Identifier: GPL-2.0-only
// Writes names beside points, and leaves out each that finds no free room.
/* exported NameWriter */
"use strict";

const CELL_PX = 4;
const LINE_PX = 10;
const DOT_PX = 2;
const GAP_PX = 7;
const MOST_LETTERS = 24;

class NameWriter {
    constructor(pen) {
        Object.assign(this, {pen, taken: new Set()});
    }

    // No later name covers one of these points.
    spare(points) {
        for (const [x, y] of points) {
            this.take([x - DOT_PX, y - DOT_PX, x + DOT_PX, y + DOT_PX]);
        }
    }

    // A box is its left, top, right and bottom.
    static cellsOf(box) {
        const [left, top, right, bottom] = box.map((px) => Math.floor(px / CELL_PX));
        const cells = [];
        for (let x = left; x <= right; x++) {
            for (let y = top; y <= bottom; y++) {
                cells.push(`${x} ${y}`);
            }
        }
        return cells;
    }

    take(box) {
        NameWriter.cellsOf(box).forEach((cell) => this.taken.add(cell));
    }

    isFree(box) {
        const [left, top, right, bottom] = box;
        const isInside = left >= 0 && top >= 0 && right <= this.pen.width && bottom <= this.pen.height;
        return isInside && !NameWriter.cellsOf(box).some((cell) => this.taken.has(cell));
    }

    write(name, [x, y], colour) {
        const text = name.length > MOST_LETTERS ? `${name.slice(0, MOST_LETTERS - 1)}…` : name;
        const width = this.pen.widthOf(text);
        const lefts = [x + GAP_PX, x - GAP_PX - width, x - width / 2];
        const tops = [y - GAP_PX - LINE_PX, y + GAP_PX, y - LINE_PX / 2];
        const boxes = tops.flatMap((top) => lefts.map((left) => [left, top, left + width, top + LINE_PX]));
        const box = boxes.find((candidate) => this.isFree(candidate));
        if (box) {
            this.take(box);
            this.pen.text(text, [box[0], box[3] - 1], colour);
        }
    }
}
