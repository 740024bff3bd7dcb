// SPDX-License-Identifier: GPL-2.0-only
// Where a group's packet stopped on its way to a member.
/* global neighboursIn */
/* exported findStop */
"use strict";

// The nodes of a shortest path over these links, from the nearest that is wanted to `end`; or null.
function pathTo(end, links, isWanted) {
    const neighbours = neighboursIn(links);
    const nexts = new Map([[end, null]]);
    for (const node of nexts.keys()) {
        if (node !== end && isWanted(node)) {
            const path = [];
            for (let at = node; at !== null; at = nexts.get(at)) {
                path.push(at);
            }
            return path;
        }
        (neighbours.get(node) || []).filter((other) => !nexts.has(other)).forEach((other) => nexts.set(other, node));
    }
    return null;
}

// A trace of 0.2.0 knows who gave the packet to a radio, but not to whom, nor who missed it.
function transmissionsOf({transmissions, copies}) {
    return transmissions || copies.map(({node, sent}) => ({node, to: null, time: sent, missed: null}));
}

const isFor = (node) => ({to}) => to === null || to === node;
const isMissedBy = (node) => ({missed}) => missed && missed.includes(node);

// The way is the member's branch of the tree, or else the shortest path from any node that sent the packet.
// Without such a way, or if nobody sent the packet, there is no stop.
function findStop(run, links, {packet, receiver, time}) {
    const transmissions = transmissionsOf(packet);
    const senders = new Set(transmissions.map(({node}) => node));
    const tree = packet.tree || run.ofGroup("trees", packet.time, packet.group);
    const branch = pathTo(receiver.node, tree, (node) => node === packet.source);
    const way = branch || pathTo(receiver.node, links.at(time), (node) => senders.has(node));
    const index = way ? way.slice(0, -1).map((node) => senders.has(node)).lastIndexOf(true) : -1;
    if (index < 0) {
        return null;
    }
    const [sender, next] = way.slice(index);
    const copyAt = (node) => packet.copies.find((copy) => copy.node === node) || null;
    const sendings = transmissions.filter(({node}) => node === sender);
    return {
        branch,
        sender: copyAt(sender), // the last on the way that sent the packet
        rest: way.slice(index + 1), // the nodes after it
        sendings,
        tries: sendings.filter(isFor(next)),
        held: copyAt(next), // if the next node has received the packet
        unheard: transmissions.filter(isFor(receiver.node)).filter(isMissedBy(receiver.node)),
    };
}
