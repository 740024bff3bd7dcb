// SPDX-License-Identifier: GPL-2.0-only
// Turns the mouse, fingers and keys on the picture into moves of the camera, and into taps.
/* global distance */
/* exported ZOOM_STEP, listenToGestures */
"use strict";

const ZOOM_STEP = 1.6;
const WHEEL_PX_PER_STEP = 200;
const LONGEST_TAP_PX = 6;
const KEY_PX = 40;

const pointOf = (event) => [event.offsetX, event.offsetY];

// One pointer drags. Two pinch, and drag by half each.
function listenToPointers(canvas, camera, {onMove, onTap}) {
    const pointers = new Map();
    let isTap = false;
    canvas.addEventListener("pointerdown", (event) => {
        canvas.setPointerCapture(event.pointerId);
        pointers.set(event.pointerId, pointOf(event));
        isTap = pointers.size === 1 && event.button === 0;
    });
    canvas.addEventListener("pointermove", (event) => {
        const [from, to] = [pointers.get(event.pointerId), pointOf(event)];
        if (!from || (isTap && distance(from, to) <= LONGEST_TAP_PX)) {
            return;
        }
        isTap = false;
        const other = [...pointers.values()].find((point) => point !== from);
        if (other) {
            const middle = from.map((part, axis) => (part + other[axis]) / 2);
            camera.zoomBy(distance(to, other) / Math.max(distance(from, other), 1), middle);
        }
        camera.pan((to[0] - from[0]) / pointers.size, (to[1] - from[1]) / pointers.size);
        pointers.set(event.pointerId, to);
        onMove();
    });
    canvas.addEventListener("pointerup", (event) => {
        if (pointers.delete(event.pointerId) && isTap) {
            onTap(pointOf(event));
        }
    });
    canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
}

function listenToGestures(canvas, camera, {onMove, onTap}) {
    listenToPointers(canvas, camera, {onMove, onTap});
    canvas.addEventListener("wheel", (event) => {
        event.preventDefault();
        camera.zoomBy(ZOOM_STEP ** (-event.deltaY / WHEEL_PX_PER_STEP), pointOf(event));
        onMove();
    }, {passive: false});
    const keys = {
        "ArrowLeft": () => camera.pan(KEY_PX, 0),
        "ArrowRight": () => camera.pan(-KEY_PX, 0),
        "ArrowUp": () => camera.pan(0, KEY_PX),
        "ArrowDown": () => camera.pan(0, -KEY_PX),
    };
    canvas.addEventListener("keydown", (event) => {
        if (event.key in keys) {
            event.preventDefault();
            keys[event.key]();
            onMove();
        }
    });
}
