// SPDX-License-Identifier: GPL-2.0-only
// Draws the network at one moment, and tells what is at a point of it.
/* global Camera, COLOURS, GRADES, LOOKS, NameWriter, Pen, clamp, distance, last, lately, roundDown */
/* exported NetworkView */
"use strict";

const BACKGROUND_ALPHA = 0.15; // of what is not followed
const OLDEST_ALPHA = 0.35;
const PICK_PX = {mark: 14, line: 8};
const SCALE_BAR = {leftPx: 10, bottomPx: 8, mostShare: 0.3};
const ROLES_FROM_THE_BACK = ["misbehaving", "heads", "landmarks", "gateways", "receivers", "sources"];

function lookOfLink(links, quality) {
    return links.areGraded ? GRADES.find(({least}) => quality >= least) : LOOKS.link;
}

function distanceToLine(point, from, to) {
    const along = [0, 1].reduce((sum, axis) => sum + (point[axis] - from[axis]) * (to[axis] - from[axis]), 0);
    const share = clamp(along / distance(from, to) ** 2 || 0, 0, 1);
    return distance(point, from.map((part, axis) => part + share * (to[axis] - part)));
}

class NetworkView {
    constructor(canvas, run, links, traffic) {
        Object.assign(this, {canvas, run, links, traffic, camera: new Camera(canvas, run.bounds(), run.range)});
    }

    // Of the scene, `glow` is how long an event stays in sight, and `way` that of the chosen loss, or null.
    draw(scene) {
        const {time, layers, focus, way} = scene;
        this.pen = new Pen(this.canvas);
        this.project = this.camera.projection();
        this.points = this.run.placesAt(time).map(this.project);
        this.shown = {nodes: this.run.presentAt(time), hops: [], losses: []};
        const involved = way ? way.nodes() : focus.nodesAt(time);
        if (layers.buildings) {
            this.run.buildings.forEach((corners) => this.pen.fill(corners.map(this.project), LOOKS.building.colour));
        }
        this.drawLinks(scene);
        if (way) {
            this.drawWay(way);
        } else {
            this.drawTraffic(scene, new Set(involved));
        }
        this.drawNodes(scene);
        this.drawLosses(scene);
        this.writeNames(scene, involved);
        this.drawScale();
    }

    line([a, b], look) {
        this.pen.line(this.points[a], this.points[b], look);
    }

    drawLinks({time, layers, focus, way}) {
        const heads = new Set(layers.clusters && !way ? this.run.rolesAt(time).heads : []);
        for (const link of this.links.at(time)) {
            const [a, b, quality] = link;
            const look = lookOfLink(this.links, quality);
            if (!way && (a === focus.node || b === focus.node)) {
                this.line(link, {...look, colour: COLOURS.node});
            } else if (heads.has(a) || heads.has(b)) {
                this.line(link, LOOKS.headLink);
            } else if (layers.links) {
                this.line(link, look);
            }
        }
    }

    drawTraffic({time, glow, layers, kind, focus}, involved) {
        if (layers.trees) {
            this.run.ofGroup("trees", time, focus.flow && focus.flow.group).forEach((l) => this.line(l, LOOKS.tree));
        }
        const isWanted = (message) => (kind === null || message.kind === kind) &&
            (focus.isOfAll() || involved.has(message.node));
        this.drawControl(layers.control ? lately(this.run.control, time, glow).filter(isWanted) : [], time, glow);
        const [flows, followed] = [layers.routes ? this.traffic.flows : [], new Set(focus.flowsAt(time))];
        const others = flows.filter((flow) => !followed.has(flow));
        this.pen.faded(BACKGROUND_ALPHA, () => others.forEach((flow) => this.drawFlow(flow, time)));
        flows.filter((flow) => followed.has(flow)).forEach((flow) => this.drawFlow(flow, time, !focus.isOfAll()));
    }

    // A broadcast is a ring that widens and fades.
    drawControl(messages, time, glow) {
        const latest = new Map(messages.map((message) => [`${message.node} ${message.to}`, message]));
        const widening = clamp(this.camera.scale * this.run.range / 8, 2, 12);
        for (const {node, to, time: sent} of latest.values()) {
            const age = (time - sent) / glow;
            const ring = {...LOOKS.broadcast, size: LOOKS.broadcast.size + widening * age};
            this.pen.faded(1 - 0.8 * age, () => (
                to >= 0 ? this.line([node, to], LOOKS.message) : this.pen.mark(this.points[node], ring)));
        }
    }

    drawFlow(flow, time, isBold = false) {
        const look = {...LOOKS.hop, colour: flow.colour, width: LOOKS.hop.width + (isBold ? 1 : 0)};
        for (const hop of flow.hopsAt(time)) {
            const ends = [this.points[hop.from.node], this.points[hop.node]];
            const alpha = 1 - (1 - OLDEST_ALPHA) * ((time - hop.time) / flow.hold) ** 2;
            this.pen.faded(alpha, () => this.pen.arrow(...ends, hop.isTunnelled ? LOOKS.tunnel : look));
            this.shown.hops.push({flow, ends});
        }
    }

    // A packet may wait for seconds, so each hop stands where its nodes were when it happened.
    drawWay(way) {
        const endsOf = (time, ...nodes) => this.run.placesAt(time, nodes).map(this.project);
        way.branch.slice(1).forEach((node, index) => this.line([way.branch[index], node], LOOKS.tree));
        for (const {from, node, time} of way.copied()) {
            this.pen.arrow(...endsOf(time, from.node, node), LOOKS.copied);
        }
        for (const {from, node, time, isTunnelled} of way.crossed) {
            this.pen.arrow(...endsOf(time, from.node, node), isTunnelled ? LOOKS.tunnel : LOOKS.crossed);
        }
        for (const {node, to, time} of way.failed) {
            this.pen.line(...endsOf(time, node, to), LOOKS.failed);
        }
        for (const {node, since} of way.moves()) {
            this.pen.line(endsOf(since, node)[0], this.points[node], LOOKS.carried);
        }
    }

    drawNodes({time, layers, focus, way}) {
        const roles = this.run.rolesAt(time);
        const [off, dead] = [new Set(roles.off), new Set(roles.dead)];
        const flows = focus.flowsAt(time);
        const holders = {
            misbehaving: roles.misbehaving,
            heads: layers.clusters ? roles.heads : [],
            gateways: layers.clusters ? roles.gateways : [],
            landmarks: layers.landmarks ? roles.landmarks : [],
            receivers: way ? [way.loss.receiver.node] : flows.flatMap((flow) => flow.receiversAt(this.run, time)),
            sources: way ? [way.packet.source] : flows.flatMap((flow) => flow.sources),
        };
        const mark = (nodes, look) => new Set(nodes).forEach((node) => this.pen.mark(this.points[node], look));
        mark(this.shown.nodes.filter((node) => !dead.has(node)), LOOKS.node);
        for (const role of ROLES_FROM_THE_BACK) {
            mark(holders[role].filter((node) => way || !off.has(node)), LOOKS[role]);
        }
        mark(dead, LOOKS.dead);
        mark(way || focus.node === null ? [] : [focus.node], LOOKS.followed);
    }

    drawLosses({time, glow, layers, focus, way}) {
        const recent = layers.losses && !way ? lately(this.traffic.losses, time, 2 * glow) : [];
        this.shown.losses = recent.filter((loss) => focus.hasLoss(loss));
        for (const node of new Set(way ? [way.place] : this.shown.losses.map((loss) => loss.node))) {
            this.pen.mark(this.points[node], LOOKS.loss);
        }
    }

    writeNames({layers}, involved) {
        const {width, height} = this.pen;
        const isInSight = (node) => this.points[node].every((px, axis) => px >= 0 && px <= [width, height][axis]);
        const [first, inSight] = [new Set(involved.filter(isInSight)), this.shown.nodes.filter(isInSight)];
        const writer = new NameWriter(this.pen);
        const write = (colour) => (node) => writer.write(this.run.nameOf(node), this.points[node], colour);
        writer.spare([...first].map((node) => this.points[node]));
        first.forEach(write(COLOURS.text));
        if (layers.names) {
            writer.spare(inSight.map((node) => this.points[node]));
            inSight.filter((node) => !first.has(node)).forEach(write(COLOURS.node));
        }
    }

    // The range, or a round length where that would be too long. Links from a table have no lengths.
    drawScale() {
        if (!this.run.hasRange) {
            return;
        }
        const {pen, camera: {scale}, run: {range}} = this;
        const most = SCALE_BAR.mostShare * pen.width / scale;
        const metres = range <= most ? range : roundDown(most);
        const [x, y] = [SCALE_BAR.leftPx, pen.height - SCALE_BAR.bottomPx];
        pen.line([x, y], [x + scale * metres, y], {colour: COLOURS.node, width: 2});
        pen.text(`${metres === range ? "range " : ""}${Number(metres.toPrecision(4))} m`, [x, y - 5], COLOURS.node);
    }

    // The `loss`, or else the `node`, or else the `flow` at this point. The object is empty if there is none.
    pick(point) {
        const nearest = (items, measure, most) => (
            last(items.filter((item) => measure(item) < most).sort((a, b) => measure(b) - measure(a))));
        const toNode = (node) => distance(point, this.points[node]);
        const loss = nearest(this.shown.losses, ({node}) => toNode(node), PICK_PX.mark);
        const node = nearest(this.shown.nodes, toNode, PICK_PX.mark);
        const hop = nearest(this.shown.hops, ({ends}) => distanceToLine(point, ...ends), PICK_PX.line);
        if (loss && (node === undefined || toNode(loss.node) <= toNode(node))) {
            return {loss};
        }
        return node !== undefined ? {node} : hop ? {flow: hop.flow} : {};
    }
}
