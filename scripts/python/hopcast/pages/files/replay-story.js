// SPDX-License-Identifier: GPL-2.0-only
// What became of a lost packet, in words.
/* exported nameCause, tellStory, waysOf, seconds */
"use strict";

// By the names of the measurement: a few words, and the reason in full.
const CAUSES = {
    unreachable: ["no path", "No chain of links led from the source to the receiver when the packet was sent."],
    noRoute: ["no route", "The protocol had no route for the packet."],
    brokenLink: ["broken link", "The next hop was out of range or switched off, so the radio gave up on the packet."],
    weakLink: ["weak link", "The next hop was so far away that fading let under one try in ten succeed."],
    linkFailure: ["no answer", "The next hop was in range, but acknowledged no attempt. Collisions or fading do that."],
    unheard: ["not heard", "A node in range of the receiver sent the packet, but the receiver did not take it. " +
        "The frame collided or faded, went to another node, or came from a node that the protocol ignores."],
    notRelayed: ["not passed on", "No node in range of the member sent the packet. The tree did not lead there " +
        "at the time, or a relay on the way missed the packet."],
    notSent: ["never sent", "The packet never left its source, and the source reported no drop."],
    beyondReach: ["too far", "Even the shortest path has more hops than the protocol can bridge."],
    loop: ["loop", "The packet came back to a node that would have sent it the same way again."],
    bufferFull: ["buffer full", "Too many packets were waiting for a route."],
    bufferTimeout: ["waited for a route", "The packet waited too long for a route."],
    queueFull: ["queue full", "A radio's queue was full."],
    queueTimeout: ["waited in a queue", "The packet waited too long in a radio's queue."],
    arp: ["ARP", "The Address Resolution Protocol had no link address for the next hop."],
    ttlExpired: ["TTL", "The packet had used up its time to live."],
    interfaceDown: ["radio off", "The packet was at a node whose interface was down."],
    misbehaviour: ["misbehaviour", "A misbehaving node took the packet, and on purpose did not pass it on."],
    untraced: ["no drop seen", "No node reported a drop. A broadcast did not arrive, no node near the receiver " +
        "passed the packet on, the packet still waited at the end, or the protocol dropped it silently."],
};

const WITHOUT_DROP = ["unreachable", "unheard", "notRelayed", "notSent", "beyondReach", "untraced"];

function explain(cause) {
    return CAUSES[cause] || [cause, `The packet was dropped for this reason: ${cause}.`];
}

// The measurement's paths go around nodes that misbehave.
function explainLoss(cause, hasCulprits) {
    return cause === "unreachable" && hasCulprits
        ? "No chain of honest nodes led from the source to the receiver when the packet was sent."
        : explain(cause)[1];
}

function nameCause(cause) {
    return explain(cause)[0];
}

function seconds(time) {
    return `${(time / 1000).toFixed(3)} s`;
}

// The hops that the packet crossed, and those that a radio tried in vain.
function waysOf({group, steps, mishaps}) {
    const crossed = steps.slice(1).map((step) => [steps[step.previous].node, step.node]);
    for (const mishap of group ? [] : mishaps.filter(({node}) => steps.every((step) => step.node !== node))) {
        const before = steps.filter((step) => step.time <= mishap.time).pop() || steps[0];
        crossed.push([before.node, mishap.node]);
    }
    const failed = mishaps.filter(({to}) => to !== null).map(({node, to}) => [node, to]);
    return {crossed, failed};
}

function tellMishap(run, {time, node, reason, to}) {
    const next = to === null ? "its next hop" : `node ${run.nameOf(to)}`;
    const isOff = run.states.slice(run.stateIndex(time)).slice(0, 2).some(({roles}) => roles.off.includes(to));
    const what = {
        outOfRange: `gave up on ${next}, ${isOff ? "whose radio was off" : "which was out of range"}`,
        unanswered: `gave up on ${next}, which was in range`,
        linkFailure: "dropped it after that",
        misbehaviour: `misbehaves (${run.misbehave}), and dropped it`,
    };
    return `Node ${run.nameOf(node)} ${what[reason] || `dropped it: ${nameCause(reason)}`}.`;
}

function tellStory(run, {packet, receiver, cause}) {
    const [source, target] = [run.nameOf(packet.source), run.nameOf(receiver.node)];
    const to = packet.group ? `the group ${packet.group}. Its member ${target} did not get it` : `node ${target}`;
    const hasCulprits = run.rolesAt(packet.time).misbehaving.length > 0;
    const shortest = hasCulprits ? "shortest honest path" : "shortest path";
    const path = receiver.hops === null ? "" : ` Hops of the ${shortest} then: ${receiver.hops}.`;
    const passed = packet.steps.slice(1).map(({node, previous, time}) => ({
        time,
        text: `Node ${run.nameOf(node)} had it from node ${run.nameOf(packet.steps[previous].node)}, and sent it on.`,
    }));
    const mishaps = packet.mishaps.map((mishap) => ({time: mishap.time, text: tellMishap(run, mishap)}));
    const isOfAnother = packet.group && !WITHOUT_DROP.includes(cause);
    return {
        opening: `At ${seconds(packet.time)} node ${source} sent a packet to ${to}.${path}`,
        events: [...passed, ...mishaps]
            .sort((a, b) => a.time - b.time)
            .map(({time, text}) => `After ${(time - packet.time).toFixed(1)} ms: ${text}`),
        ending: explainLoss(cause, hasCulprits) +
            (isOfAnother ? " That was its last drop, and may have been another copy's." : ""),
    };
}
