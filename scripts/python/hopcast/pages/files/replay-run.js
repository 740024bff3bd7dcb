// SPDX-License-Identifier: GPL-2.0-only
// The run's data, and what it says about one moment. Times are in ms, and places in m.
/* exported Run, firstFrom */
"use strict";

const DECIMETRES = 10;

// The index of the first item whose time is not before this one.
function firstFrom(items, time) {
    let low = 0;
    let high = items.length;
    while (low < high) {
        const middle = (low + high) >> 1;
        [low, high] = items[middle].time < time ? [middle + 1, high] : [low, middle];
    }
    return low;
}

function toPacket([time, group, steps, receivers, mishaps]) {
    return {
        time,
        group,
        source: steps[0][0],
        steps: steps.map(([node, previous, age]) => ({node, previous, time: time + age})),
        receivers: receivers.map(([node, hops, delay, step, cause]) => ({node, hops, delay, step, cause})),
        mishaps: mishaps.map(([age, node, reason, to]) => ({time: time + age, node, reason, to})),
    };
}

// A group's packet has many copies, so its loss is put at the receiver that went without.
function toLoss(packet, receiver) {
    const events = [...packet.steps, ...packet.mishaps].sort((a, b) => a.time - b.time);
    const last = events[events.length - 1];
    const cause = receiver.hops === null ? "unreachable" : receiver.cause;
    return {time: last.time, node: packet.group ? receiver.node : last.node, packet, receiver, cause};
}

class Run {
    constructor(data) {
        Object.assign(this, data);
        let roles = {misbehaving: []}; // which the traces of 0.2.0 lack
        for (const state of this.states) {
            state.roles = roles = {...roles, ...state.changed};
        }
        this.flipped = {count: 0, links: new Map()};
        this.end = this.states[this.states.length - 1].time;
        this.nodeCount = this.states[0].places.length / 3;
        this.control = data.control.map(([time, node, to, kind]) => ({time, node, to, kind}));
        this.packets = data.packets.map(toPacket);
        this.sources = new Set(this.packets.map((packet) => packet.source));
        this.destinations = new Set(this.packets.filter((p) => !p.group).map((p) => p.receivers[0].node));
        this.losses = this.packets
            .flatMap((packet) => packet.receivers.filter((r) => r.delay === null).map((r) => toLoss(packet, r)))
            .sort((a, b) => a.time - b.time);
    }

    nameOf(node) {
        return this.names.length > 0 ? this.names[node] : String(node);
    }

    stateIndex(time) {
        const next = firstFrom(this.states, time);
        return next < this.states.length && this.states[next].time === time ? next : Math.max(next - 1, 0);
    }

    rolesAt(time) {
        return this.states[this.stateIndex(time)].roles;
    }

    everHas(role) {
        return this.states.some((state) => state.roles[role].flat().length > 0);
    }

    // Between two states a node goes in a straight line, unless its radio comes on or goes off.
    placesAt(time) {
        const index = this.stateIndex(time);
        const [before, after = before] = this.states.slice(index, index + 2);
        const share = after === before ? 0 : (time - before.time) / (after.time - before.time);
        const off = new Set([...before.roles.off, ...after.roles.off]);
        return Array.from({length: this.nodeCount}, (_, node) => [0, 1, 2].map((axis) => {
            const [from, to] = [before.places[3 * node + axis], after.places[3 * node + axis]];
            return (from + (off.has(node) ? 0 : share) * (to - from)) / DECIMETRES;
        }));
    }

    // The least and greatest x and y of the nodes whose radios are on.
    bounds() {
        const box = [Infinity, Infinity, -Infinity, -Infinity];
        for (const state of this.states) {
            const off = new Set(state.roles.off.length < this.nodeCount ? state.roles.off : []);
            for (let node = 0; node < this.nodeCount; node++) {
                for (const axis of off.has(node) ? [] : [0, 1]) {
                    box[axis] = Math.min(box[axis], state.places[3 * node + axis] / DECIMETRES);
                    box[axis + 2] = Math.max(box[axis + 2], state.places[3 * node + axis] / DECIMETRES);
                }
            }
        }
        return box;
    }

    // Where the distance alone does not tell, each state lists the links that have come or gone.
    linksAt(time, places, off) {
        if (!this.states[0].flips) {
            return this.links(places, off);
        }
        const {flipped} = this;
        const wanted = this.stateIndex(time) + 1;
        while (flipped.count !== wanted) {
            for (const link of this.states[flipped.count < wanted ? flipped.count++ : --flipped.count].flips) {
                if (!flipped.links.delete(String(link))) {
                    flipped.links.set(String(link), link);
                }
            }
        }
        return [...flipped.links.values()];
    }

    // With the nodes in the order of their x, each need only be tried against the next few.
    links(places, off) {
        const nodes = [...places.keys()].filter((n) => !off.has(n)).sort((a, b) => places[a][0] - places[b][0]);
        const links = [];
        nodes.forEach((a, index) => {
            const [x, y, z] = places[a];
            for (let i = index + 1; i < nodes.length && places[nodes[i]][0] - x <= this.range; i++) {
                const other = places[nodes[i]];
                if ((other[0] - x) ** 2 + (other[1] - y) ** 2 + (other[2] - z) ** 2 <= this.range ** 2) {
                    links.push([a, nodes[i]]);
                }
            }
        });
        return links;
    }

    // The items of this span of time, which ends with `time`.
    static lately(items, time, span) {
        return items.slice(firstFrom(items, time - span), firstFrom(items, time + Number.EPSILON * time));
    }

    // The hops on which each flow's or group's latest delivered packet arrived.
    routesAt(time) {
        const latest = new Map();
        for (const packet of Run.lately(this.packets, time, 2 * this.interval)) {
            if (packet.receivers.some((receiver) => receiver.step !== null)) {
                latest.set(`${packet.source} ${packet.group || packet.receivers[0].node}`, packet);
            }
        }
        const hops = new Map();
        const add = (from, to) => hops.set(from * this.nodeCount + to, [from, to]);
        for (const {steps, receivers} of latest.values()) {
            for (const {node, step} of receivers.filter((receiver) => receiver.step !== null)) {
                add(steps[step].node, node);
                for (let at = step; at !== 0; at = steps[at].previous) {
                    add(steps[steps[at].previous].node, steps[at].node);
                }
            }
        }
        return [...hops.values()];
    }
}
