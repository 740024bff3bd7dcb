// SPDX-License-Identifier: GPL-2.0-only
// Draws the network at one moment.
/* global Run, waysOf */
/* exported NetworkView, COLOURS, ROLES, fitCanvas */
"use strict";

const COLOURS = {
    link: "#dde1e6",
    node: "#6b7480",
    route: "#0072b2",
    tree: "#cc79a7",
    cluster: "#009e73",
    control: "#e69f00",
    loss: "#c23b00",
    text: "#1d2430",
};

// From the back to the front. A shape is a regular polygon with so many corners, turned by some eighths.
const ROLES = {
    misbehaving: {name: "misbehaving", sign: "⬟", colour: "#bfa3f5", corners: 5, eighths: 6, size: 13},
    heads: {name: "clusterhead", sign: "■", colour: COLOURS.cluster, corners: 4, eighths: 1, size: 10},
    landmarks: {name: "landmark", sign: "▲", colour: "#7b3294", corners: 3, eighths: 6, size: 12},
    gateways: {name: "gateway", sign: "◆", colour: "#56b4e9", corners: 4, eighths: 0, size: 7},
    receivers: {name: "receiver", sign: "▼", colour: "#b8860b", corners: 3, eighths: 2, size: 10},
    sources: {name: "source", sign: "●", colour: COLOURS.text, corners: 16, eighths: 0, size: 4},
};
const MARGIN_PX = 22;
const PICK_PX = 14;
const MOST_NAMED_NODES = 150;

// Gives the canvas a pixel for each of the screen's, and clears it.
function fitCanvas(canvas) {
    const [width, height, density] = [canvas.clientWidth, canvas.clientHeight, window.devicePixelRatio];
    if (canvas.width !== Math.round(width * density) || canvas.height !== Math.round(height * density)) {
        [canvas.width, canvas.height] = [Math.round(width * density), Math.round(height * density)];
    }
    const pen = canvas.getContext("2d");
    pen.setTransform(density, 0, 0, density, 0, 0);
    pen.clearRect(0, 0, width, height);
    pen.font = "11px system-ui, sans-serif";
    return {pen, width, height};
}

class NetworkView {
    constructor(canvas, run) {
        Object.assign(this, {canvas, run, box: run.bounds(), marks: []});
    }

    // `glow` is how long an event stays in sight. `chosen` is a loss, or null.
    draw({time, glow, layers, kind, chosen}) {
        const {pen, width, height} = fitCanvas(this.canvas);
        const places = this.run.placesAt(time);
        const roles = this.run.rolesAt(time);
        const scale = this.project(places, width, height);
        this.pen = pen;
        this.drawLinks(this.run.linksAt(time, places, new Set(roles.off)), roles, layers);
        pen.globalAlpha = chosen ? 0.2 : 1;
        this.lines(layers.trees ? roles.tree : [], COLOURS.tree, 5);
        this.lines(layers.routes ? this.run.routesAt(time) : [], COLOURS.route, 1.8);
        const messages = layers.control && !chosen ? Run.lately(this.run.control, time, glow) : [];
        this.drawControl(messages.filter((m) => kind === null || m.kind === kind), time, glow);
        pen.globalAlpha = 1;
        this.drawNodes(roles, layers, chosen);
        this.marks = chosen ? [chosen] : Run.lately(layers.losses ? this.run.losses : [], time, 2 * glow);
        if (chosen) {
            this.drawWay(chosen);
        }
        this.marks.forEach((loss) => this.cross(loss.node));
        if (this.run.hasRange) {
            this.drawRange(scale, height);
        }
    }

    // Returns the pixels in a metre.
    project(places, width, height) {
        const [left, bottom, right, top] = this.box;
        const scale = Math.min(
            (width - 2 * MARGIN_PX) / Math.max(right - left, this.run.range),
            (height - 3 * MARGIN_PX) / Math.max(top - bottom, this.run.range));
        this.points = places.map(([x, y]) => [
            width / 2 + scale * (x - (left + right) / 2),
            (height - MARGIN_PX) / 2 - scale * (y - (bottom + top) / 2),
        ]);
        return scale;
    }

    // One path for each line: a single path of thousands is slow to draw.
    lines(pairs, colour, width) {
        Object.assign(this.pen, {strokeStyle: colour, lineWidth: width});
        for (const [a, b] of pairs) {
            this.stroke(this.points[a], this.points[b]);
        }
    }

    stroke(from, to) {
        this.pen.beginPath();
        this.pen.moveTo(...from);
        this.pen.lineTo(...to);
        this.pen.stroke();
    }

    drawLinks(links, roles, layers) {
        const heads = new Set(layers.clusters ? roles.heads : []);
        this.lines(layers.links ? links : [], COLOURS.link, 1);
        this.lines(links.filter(([a, b]) => heads.has(a) || heads.has(b)), COLOURS.cluster, 0.8);
    }

    // A broadcast is a ring that widens and fades, and a message to one neighbour a line.
    drawControl(messages, time, glow) {
        const pen = this.pen;
        const latest = new Map(messages.map((message) => [`${message.node} ${message.to}`, message]));
        for (const {node, to, time: sent} of latest.values()) {
            const age = (time - sent) / glow;
            Object.assign(pen, {globalAlpha: 1 - 0.8 * age, strokeStyle: COLOURS.control, lineWidth: 2});
            if (to >= 0) {
                this.stroke(this.points[node], this.points[to]);
            } else {
                pen.beginPath();
                pen.arc(...this.points[node], 6 + 12 * age, 0, 2 * Math.PI);
                pen.stroke();
            }
        }
    }

    shape(node, {colour, corners, eighths, size}) {
        const [x, y] = this.points[node];
        this.pen.beginPath();
        for (let corner = 0; corner < corners; corner++) {
            const angle = 2 * Math.PI * (corner / corners + eighths / 8);
            this.pen.lineTo(x + size * Math.cos(angle), y + size * Math.sin(angle));
        }
        this.pen.fillStyle = colour;
        this.pen.fill();
    }

    drawNodes(roles, layers, chosen) {
        const off = new Set(roles.off);
        const on = [...this.points.keys()].filter((node) => !off.has(node));
        const holders = {
            misbehaving: roles.misbehaving,
            heads: layers.clusters ? roles.heads : [],
            gateways: layers.clusters ? roles.gateways : [],
            landmarks: layers.landmarks ? roles.landmarks : [],
            receivers: chosen ? [chosen.receiver.node] : [...roles.members.flat(), ...this.run.destinations],
            sources: chosen ? [chosen.packet.source] : [...this.run.sources],
        };
        on.forEach((node) => this.shape(node, {colour: COLOURS.node, corners: 8, eighths: 0, size: 2.5}));
        for (const [role, look] of Object.entries(ROLES)) {
            holders[role].filter((node) => chosen || !off.has(node)).forEach((node) => this.shape(node, look));
        }
        this.name(layers.names ? on : [], COLOURS.node);
    }

    name(nodes, colour) {
        this.pen.fillStyle = colour;
        for (const node of nodes) {
            this.pen.fillText(this.run.nameOf(node), this.points[node][0] + 7, this.points[node][1] - 7);
        }
    }

    drawWay({packet, receiver}) {
        const {crossed, failed} = waysOf(packet);
        this.lines(crossed, COLOURS.loss, 3);
        for (const [from, to] of crossed.map((hop) => hop.map((node) => this.points[node]))) {
            const angle = Math.atan2(from[1] - to[1], from[0] - to[0]);
            const tip = [0, 1].map((axis) => 0.4 * from[axis] + 0.6 * to[axis]);
            for (const side of [angle - 0.5, angle + 0.5]) {
                this.stroke(tip, [tip[0] + 9 * Math.cos(side), tip[1] + 9 * Math.sin(side)]);
            }
        }
        this.pen.setLineDash([5, 5]);
        this.lines(failed, COLOURS.loss, 2);
        this.pen.setLineDash([]);
        const involved = new Set([packet.source, receiver.node, ...crossed.flat(), ...failed.flat()]);
        this.name(involved.size <= MOST_NAMED_NODES ? involved : [], COLOURS.text);
    }

    cross(node) {
        const [x, y] = this.points[node];
        Object.assign(this.pen, {strokeStyle: COLOURS.loss, lineWidth: 3});
        this.stroke([x - 8, y - 8], [x + 8, y + 8]);
        this.stroke([x - 8, y + 8], [x + 8, y - 8]);
    }

    drawRange(scale, height) {
        const right = MARGIN_PX + scale * this.run.range;
        Object.assign(this.pen, {strokeStyle: COLOURS.node, fillStyle: COLOURS.node, lineWidth: 2});
        this.stroke([MARGIN_PX, height - 8], [right, height - 8]);
        this.pen.fillText(`range ${Number(this.run.range.toPrecision(4))} m`, MARGIN_PX, height - 13);
    }

    // The loss whose cross is at this point of the canvas, or null.
    pick(x, y) {
        const isNear = ({node}) => Math.hypot(this.points[node][0] - x, this.points[node][1] - y) < PICK_PX;
        return this.marks.filter(isNear).pop() || null;
    }
}
