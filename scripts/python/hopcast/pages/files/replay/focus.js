// SPDX-License-Identifier: GPL-2.0-only
// What the user follows: everything, one flow or group, or one node. With the part of the page that says so.
/* global byId, make */
/* exported Focus, FocusPanel */
"use strict";

const MOST_LISTED_FLOWS = 12;

class Focus {
    constructor(run, links, traffic, {flow = null, node = null} = {}) {
        Object.assign(this, {run, links, traffic, flow, node});
    }

    isOfAll() {
        return this.flow === null && this.node === null;
    }

    // A node's flows are those of which it is an end, and those that it has just relayed.
    flowsAt(time) {
        if (this.node === null) {
            return this.flow ? [this.flow] : this.traffic.flows;
        }
        return this.traffic.flows.filter((flow) => flow.nodesAt(this.run, time).includes(this.node));
    }

    nodesAt(time) {
        if (this.node !== null) {
            return [this.node, ...this.links.of(this.node, time).keys()];
        }
        return this.flow ? this.flow.nodesAt(this.run, time) : [];
    }

    // Where to look. A node whose radio is off may be parked far away.
    placesAt(time) {
        const present = new Set(this.run.presentAt(time));
        return this.run.placesAt(time, this.nodesAt(time).filter((node) => present.has(node)));
    }

    hasLoss({packet, receiver, node}) {
        if (this.node !== null) {
            return [packet.source, receiver.node, node].includes(this.node);
        }
        return !this.flow || packet.flow === this.flow;
    }
}

function describeFlow({run, flow}) {
    const names = (nodes) => nodes.map((node) => run.nameOf(node)).join(", ");
    const ends = flow.group ? ` Sent by ${names(flow.sources)}.` : "";
    return `Lost: ${flow.lost} of ${flow.expected} deliveries.${ends}`;
}

function describeNode({run, links, node}, time) {
    const roles = run.rolesAt(time);
    const neighbours = [...links.of(node, time)].sort((a, b) => b[1] - a[1] || a[0] - b[0]).map(([other, quality]) => (
        run.nameOf(other) + (links.areGraded ? ` (${Math.round(100 * quality)}\u00a0%)` : "")));
    if (roles.off.includes(node)) {
        return roles.dead.includes(node) ? "Its battery is spent." : "Its radio is off.";
    }
    const conduct = roles.misbehaving.includes(node) ? `It misbehaves (${run.misbehave}). ` : "";
    return conduct + (neighbours.length > 0 ? `It has links to ${neighbours.join(", ")}.` : "It has no link.");
}

class FocusPanel {
    // `follow` is called with what the user chooses: a `flow`, a `node`, or neither.
    constructor(run, traffic, follow) {
        Object.assign(this, {flows: traffic.flows, follow, said: null});
        this.flows.forEach(({name, lost}, index) => {
            make("option", lost > 0 ? `${name} (${lost} lost)` : name, byId("flow")).value = index;
        });
        run.nodes.forEach((node) => Object.assign(make("option", run.nodeWord(node), byId("node")), {value: node}));
        const onChoice = (id, read) => byId(id).addEventListener("change", ({target}) => (
            follow(target.value ? read(Number(target.value)) : {})));
        onChoice("flow", (index) => ({flow: this.flows[index]}));
        onChoice("node", (node) => ({node}));
        byId("unfollow").addEventListener("click", () => follow({}));
    }

    choose(focus) {
        byId("flow").value = focus.flow ? this.flows.indexOf(focus.flow) : "";
        byId("node").value = focus.node === null ? "" : focus.node;
        byId("unfollow").disabled = focus.isOfAll();
    }

    // It leaves the page alone while there is nothing new, so that a button can be clicked during play.
    show(focus, time) {
        const hint = `Or click a node${this.flows.length > 0 ? ", a hop or a cross" : ""} in the picture.`;
        const text = focus.isOfAll() ? hint : focus.flow ? describeFlow(focus) : describeNode(focus, time);
        const flows = focus.node === null ? [] : focus.flowsAt(time).slice(0, MOST_LISTED_FLOWS);
        const said = JSON.stringify([text, flows.map(({name}) => name)]);
        if (said === this.said) {
            return;
        }
        this.said = said;
        byId("followed").replaceChildren();
        make("p", text, byId("followed"));
        for (const flow of flows) {
            const button = make("button", flow.name, byId("followed"));
            button.style.borderLeft = `6px solid ${flow.colour}`;
            button.addEventListener("click", () => this.follow({flow}));
        }
    }
}
