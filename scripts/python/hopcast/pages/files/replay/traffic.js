// SPDX-License-Identifier: GPL-2.0-only
// The run's packets, their flows, and their losses.
/* global FLOW_COLOURS, clamp, last, lately */
/* exported Traffic, isDrop, wayTo */
"use strict";

// A hop stays in sight until the flow's next packet is due, but not while its nodes move far.
const HOLD = {gaps: 1.5, leastMs: 250, mostMs: 1100};

const byTime = (a, b) => a.time - b.time;
const isDrop = ({reason}) => reason !== "outOfRange" && reason !== "unanswered";

// A copy is a node's having the packet: `from` another copy, since `time`. So all but the source's are hops too.
// Where no radio has told of the reception, the hop has the time at which it was sent.
function readCopies(run, sentAt, steps) {
    const copies = [];
    for (const [node, previous, sent, received] of steps) {
        const from = copies[previous] || null;
        const guess = from ? Math.min(from.sent, sentAt + sent) : sentAt;
        const time = from && received !== null ? sentAt + received : guess;
        copies.push(makeCopy(run, {node, from, time, sent: sentAt + sent}, received === null));
    }
    return copies;
}

function makeCopy(run, copy, mayBeTunnelled = true) {
    const isEnd = ({node}) => run.rolesAt(copy.time).misbehaving.includes(node);
    copy.isTunnelled = run.misbehave === "wormhole" && mayBeTunnelled && isEnd(copy) && !!copy.from && isEnd(copy.from);
    return copy;
}

function readPacket(run, [time, group, steps, receivers, loss = {}]) {
    const {mishaps = [], ends = [], transmissions, tree, isFragmented} = loss;
    const copies = readCopies(run, time, steps);
    const end = (node, step, age) => makeCopy(run, {node, from: copies[step], time: time + age, sent: null});
    const arrival = (node, step, delay) => (copies[step].node === node ? copies[step] : end(node, step, delay));
    return {
        time,
        group,
        source: copies[0].node,
        copies: [...copies, ...ends.map((details) => end(...details))],
        receivers: receivers.map(([node, hops, delay, step, cause]) => (
            {node, hops, cause, isServed: delay !== null, copy: step === null ? null : arrival(node, step, delay)})),
        mishaps: mishaps.map(([age, node, reason, to]) => ({time: time + age, node, reason, to})),
        transmissions: transmissions && transmissions.map(([node, to, age, missed]) => (
            {node, to, time: time + age, missed})),
        tree,
        isFragmented,
    };
}

// The hops from the source to this copy.
function wayTo(copy) {
    const hops = [];
    for (let hop = copy; hop && hop.from; hop = hop.from) {
        hops.push(hop);
    }
    return hops.reverse();
}

// Of a group's packet, only those that led to a member: a flood would cover the picture.
function hopsOf({group, copies, receivers}) {
    return [...new Set([...(group ? [] : copies.slice(1)), ...receivers.flatMap(({copy}) => wayTo(copy))])];
}

// A group's packet has many copies, so its loss is put at the member that went without.
function findLosses(packet) {
    const missed = packet.receivers.filter(({isServed}) => !isServed);
    if (missed.length === 0) {
        return [];
    }
    const held = packet.copies.map(({node, time, sent}) => ({node, time: Math.max(time, sent)}));
    const latest = last([...held, ...(packet.transmissions || []), ...packet.mishaps].sort(byTime));
    const place = last(packet.mishaps.filter(isDrop)) || latest;
    return missed.map((receiver) => ({
        time: latest.time,
        node: packet.group ? receiver.node : place.node,
        cause: receiver.hops === null ? "unreachable" : receiver.cause,
        packet,
        receiver,
    }));
}

// All that one node sends to another, or all that is sent to one group.
class Flow {
    constructor(run, packets, totals, colour) {
        Object.assign(this, {packets, colour, group: packets[0].group, ...totals});
        this.sources = [...new Set(packets.map(({source}) => source))];
        this.receivers = [...new Set(packets.flatMap(({receivers}) => receivers.map(({node}) => node)))];
        this.name = this.group
            ? `group ${this.group}`
            : `${run.nameOf(this.sources[0])} → ${run.nameOf(this.receivers[0])}`;
        this.hops = packets.flatMap(hopsOf).sort(byTime);
        const gap = (last(packets).time - packets[0].time) * this.sources.length / (packets.length - 1);
        this.hold = clamp(HOLD.gaps * gap || HOLD.mostMs, HOLD.leastMs, HOLD.mostMs);
        packets.forEach((packet) => Object.assign(packet, {flow: this}));
    }

    // The hops that packets have just crossed. Of those between the same nodes it gives the latest.
    hopsAt(time) {
        const hops = lately(this.hops, time, this.hold);
        return [...new Map(hops.map((hop) => [`${hop.from.node} ${hop.node}`, hop])).values()];
    }

    // Its ends, and the nodes that have just relayed for it.
    nodesAt(run, time) {
        const relays = this.hopsAt(time).flatMap((hop) => [hop.from.node, hop.node]);
        return [...new Set([...this.sources, ...this.receiversAt(run, time), ...relays])];
    }

    receiversAt(run, time) {
        const knowsMembers = this.group && (run.rolesAt(time).groups || run.rolesAt(time).members.length === 1);
        return knowsMembers ? run.ofGroup("members", time, this.group) : this.receivers;
    }
}

class Traffic {
    constructor(run) {
        const packets = run.packets.map((item) => readPacket(run, item));
        const lists = new Map(Object.keys(run.flows).map((key) => [key, []]));
        for (const packet of packets) {
            lists.get(packet.group || `${packet.source}:${packet.receivers[0].node}`).push(packet);
        }
        const keys = [...lists.keys()].sort(new Intl.Collator("en", {numeric: true}).compare);
        this.flows = keys.map((key, index) => (
            new Flow(run, lists.get(key), run.flows[key], FLOW_COLOURS[index % FLOW_COLOURS.length])));
        this.losses = packets.flatMap(findLosses).sort(byTime);
    }
}
