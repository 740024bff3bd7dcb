// SPDX-License-Identifier: GPL-2.0-only
// The run's nodes: where they are at one moment, and what they are.
/* global boxAround, firstAfter, last */
/* exported Run */
"use strict";

const DECIMETRES = 10;

class Run {
    constructor(data) {
        Object.assign(this, data);
        let roles = {misbehaving: [], dead: []}; // which the traces of 0.2.0 lack
        for (const state of this.states) {
            state.roles = roles = {...roles, ...state.changed};
        }
        this.end = last(this.states).time;
        this.nodes = Array.from({length: this.states[0].places.length / 3}, (_, node) => node);
        this.hasTrees = this.everHas("trees") || this.everHas("tree");
        this.control = data.control.map(([time, node, to, kind]) => ({time, node, to, kind}));
        this.buildings = data.buildings.map((parts) => Array.from(
            {length: parts.length / 2},
            (_, corner) => [parts[2 * corner] / DECIMETRES, parts[2 * corner + 1] / DECIMETRES]));
    }

    nameOf(node) {
        return this.names.length > 0 ? this.names[node] : String(node);
    }

    nodeWord(node) {
        return `node ${this.nameOf(node)}`;
    }

    stateIndex(time) {
        return Math.max(firstAfter(this.states, time) - 1, 0);
    }

    // The last state before this time, and the next.
    statesAround(time) {
        const index = this.stateIndex(time);
        return [this.states[index], this.states[index + 1] || this.states[index]];
    }

    rolesAt(time) {
        return this.states[this.stateIndex(time)].roles;
    }

    everHas(role) {
        return this.states.some(({roles}) => (roles[role] || []).flat().length > 0);
    }

    // The "members" or the "trees" of one group, or else of all. A trace of 0.2.0 has the groups' trees as one.
    ofGroup(role, time, group) {
        const roles = this.rolesAt(time);
        const lists = roles[role] || [roles.tree];
        return lists.filter((_, index) => !group || !roles.groups || roles.groups[index] === group).flat();
    }

    // Between two states a node goes in a straight line, unless its radio comes on or goes off.
    placesAt(time, nodes = this.nodes) {
        const [before, after] = this.statesAround(time);
        const share = after === before ? 0 : (time - before.time) / (after.time - before.time);
        const off = new Set([...before.roles.off, ...after.roles.off]);
        before.roles.dead.forEach((node) => off.delete(node));
        return nodes.map((node) => [0, 1, 2].map((axis) => {
            const [from, to] = [before.places[3 * node + axis], after.places[3 * node + axis]];
            return (from + (off.has(node) ? 0 : share) * (to - from)) / DECIMETRES;
        }));
    }

    // The nodes that the picture has: those whose radios are on, and the dead.
    presentAt(time) {
        const {off, dead} = this.rolesAt(time);
        const absent = new Set(off);
        dead.forEach((node) => absent.delete(node));
        return this.nodes.filter((node) => !absent.has(node));
    }

    bounds() {
        const places = this.states.flatMap(({time}) => this.placesAt(time, this.presentAt(time)));
        return boxAround(places.length > 0 ? places : this.placesAt(0));
    }

    // Why a node could neither send nor receive at about this time, or null.
    silenceOf(node, time) {
        const has = (role) => this.statesAround(time).some(({roles}) => roles[role].includes(node));
        return has("dead") ? "battery was spent" : has("off") ? "radio was off" : null;
    }

    // The times of the states in which a node is first seen dead.
    deaths() {
        return this.states.filter(({changed}) => changed.dead && changed.dead.length > 0).map(({time}) => time);
    }
}
