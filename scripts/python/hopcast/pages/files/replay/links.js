// SPDX-License-Identifier: GPL-2.0-only
// Who is linked at one moment. A link is two nodes, and its quality from 0 to 1.
/* global addTo */
/* exported Links, neighboursIn */
"use strict";

class Links {
    constructor(run) {
        this.run = run;
        this.areListed = run.linkChanges.length > 0;
        this.areGraded = run.hasLossyLinks || "reach" in run.rolesAt(0);
        this.listed = {stateCount: 0, percents: new Map()};
        this.latest = {time: null, links: []};
    }

    at(time) {
        if (time !== this.latest.time) {
            this.latest = {time, links: this.areListed ? this.fromChanges(time) : this.fromDistances(time)};
        }
        return this.latest.links;
    }

    // The other end of each of the node's links, with its quality.
    of(node, time) {
        const own = this.at(time).filter(([a, b]) => a === node || b === node);
        return new Map(own.map(([a, b, quality]) => [a === node ? b : a, quality]));
    }

    // Each state says what to add to the qualities, so the way back is to subtract.
    fromChanges(time) {
        const {listed, run} = this;
        const [wanted, count] = [run.stateIndex(time) + 1, run.nodes.length];
        while (listed.stateCount !== wanted) {
            const sign = Math.sign(wanted - listed.stateCount);
            const changes = run.linkChanges[sign > 0 ? listed.stateCount++ : --listed.stateCount];
            for (const [a, b, change] of changes) {
                const key = a * count + b;
                listed.percents.set(key, (listed.percents.get(key) || 0) + sign * change);
                if (listed.percents.get(key) === 0) {
                    listed.percents.delete(key);
                }
            }
        }
        return [...listed.percents].map(([key, percent]) => [Math.floor(key / count), key % count, percent / 100]);
    }

    // With the nodes in the order of their x, each need only be tried against the next few.
    fromDistances(time) {
        const {off, reach = {metres: this.run.range, qualities: [1, 1]}} = this.run.rolesAt(time);
        const [places, silent] = [this.run.placesAt(time), new Set(off)];
        const nodes = this.run.nodes.filter((node) => !silent.has(node)).sort((a, b) => places[a][0] - places[b][0]);
        const links = [];
        nodes.forEach((a, index) => {
            const [x, y, z] = places[a];
            for (let i = index + 1; i < nodes.length && places[nodes[i]][0] - x <= reach.metres; i++) {
                const other = places[nodes[i]];
                const metres = Math.sqrt((other[0] - x) ** 2 + (other[1] - y) ** 2 + (other[2] - z) ** 2);
                if (metres <= reach.metres) {
                    links.push([a, nodes[i], interpolate(reach.qualities, metres / reach.metres)]);
                }
            }
        });
        return links;
    }
}

// The values stand at even steps from 0 to 1.
function interpolate(values, share) {
    const steps = share * (values.length - 1);
    const step = Math.min(Math.floor(steps), values.length - 2);
    return values[step] + (steps - step) * (values[step + 1] - values[step]);
}

function neighboursIn(links) {
    const neighbours = new Map();
    for (const [a, b] of links) {
        addTo(neighbours, a, b);
        addTo(neighbours, b, a);
    }
    return neighbours;
}
