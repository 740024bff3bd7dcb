// SPDX-License-Identifier: GPL-2.0-only
// Which part of the field the picture shows.
/* global boxAround, clamp */
/* exported Camera */
"use strict";

const MARGIN_PX = 22;
const MOST_ZOOM = 200;
const ROOM_AROUND_CHOICE = 1.25;

class Camera {
    // It never frames less than `leastMetres` by itself.
    constructor(canvas, box, leastMetres) {
        Object.assign(this, {canvas, box, leastMetres});
        this.showAll();
    }

    // The pixels in a metre at which this box fills the picture.
    scaleFor([left, bottom, right, top]) {
        return Math.min(
            Math.max(this.canvas.clientWidth - 2 * MARGIN_PX, 1) / Math.max(right - left, this.leastMetres),
            Math.max(this.canvas.clientHeight - 2 * MARGIN_PX, 1) / Math.max(top - bottom, this.leastMetres));
    }

    get scale() {
        return this.view.zoom * this.scaleFor(this.box);
    }

    // A function from a place to its point in the picture.
    projection() {
        const {scale, view: {x, y}, canvas: {clientWidth, clientHeight}} = this;
        return (place) => [clientWidth / 2 + scale * (place[0] - x), clientHeight / 2 - scale * (place[1] - y)];
    }

    // `isFraming` says that the page has chosen the view, and not the user.
    look(x, y, zoom, isFraming = false) {
        const [left, bottom, right, top] = this.box;
        this.view = {x: clamp(x, left, right), y: clamp(y, bottom, top), zoom: clamp(zoom, 1, MOST_ZOOM), isFraming};
    }

    showAll() {
        const [left, bottom, right, top] = this.box;
        this.look((left + right) / 2, (bottom + top) / 2, 1);
    }

    frame(places) {
        const box = boxAround(places);
        const zoom = this.scaleFor(box) / this.scaleFor(this.box) / ROOM_AROUND_CHOICE;
        this.look((box[0] + box[2]) / 2, (box[1] + box[3]) / 2, zoom, true);
    }

    // Frames the places anew once one has left the picture, unless the user has taken over.
    keepInSight(places) {
        const {clientWidth, clientHeight} = this.canvas;
        const isOut = ([x, y]) => x < 0 || y < 0 || x > clientWidth || y > clientHeight;
        if (this.view.isFraming && places.map(this.projection()).some(isOut)) {
            this.frame(places);
        }
    }

    pan(rightPx, downPx) {
        this.look(this.view.x - rightPx / this.scale, this.view.y + downPx / this.scale, this.view.zoom);
    }

    // What is at this point of the picture stays there.
    zoomBy(factor, [x, y] = [this.canvas.clientWidth / 2, this.canvas.clientHeight / 2]) {
        const {view, scale, canvas} = this;
        const zoom = clamp(view.zoom * factor, 1, MOST_ZOOM);
        const metresPerPx = (1 - view.zoom / zoom) / scale;
        const [right, down] = [x - canvas.clientWidth / 2, y - canvas.clientHeight / 2];
        this.look(view.x + right * metresPerPx, view.y - down * metresPerPx, zoom);
    }
}
