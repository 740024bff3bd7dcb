// SPDX-License-Identifier: GPL-2.0-only
// What became of a lost packet, in words.
/* global WITHOUT_DROP, explainCause, isDrop, last, nameCause, seconds, tellStop */
/* exported tellStory */
"use strict";

const LEAST_WAIT_MS = 50; // that is worth a sentence of its own
const IN_FRAGMENTS = " The packet went in fragments, so a node that had it may have had only some of them.";

function tellOpening(run, {packet, receiver}, hasCulprits) {
    const to = packet.group
        ? `the group ${packet.group}. Its member ${run.nameOf(receiver.node)} did not get it`
        : run.nodeWord(receiver.node);
    const shortest = hasCulprits ? "shortest honest path" : "shortest path";
    const hops = `${receiver.hops} ${receiver.hops === 1 ? "hop" : "hops"}`;
    const path = receiver.hops === null ? "" : ` The ${shortest} had ${hops}.`;
    return `At ${seconds(packet.time)} ${run.nodeWord(packet.source)} sent a packet to ${to}.${path}`;
}

function tellIsolation(run, links, end, node, time) {
    const silence = end === "receiver" && run.silenceOf(node, time);
    return silence ? ` The ${end}'s ${silence}.` : links.of(node, time).size === 0 ? ` The ${end} had no link.` : "";
}

// The measurement's paths go around nodes that misbehave.
function tellCause(run, links, {cause, packet, receiver}, hasCulprits) {
    if (cause === "unreachable") {
        const text = explainCause(cause).replace("links", hasCulprits ? "honest nodes" : "links");
        const isolations = [["source", packet.source], ["receiver", receiver.node]]
            .map(([end, node]) => tellIsolation(run, links, end, node, packet.time));
        return text + isolations.join("");
    }
    const isOfAnyCopy = packet.group && !WITHOUT_DROP.includes(cause);
    return explainCause(cause) + (isOfAnyCopy ? " That was its last drop, and may have been another copy's." : "");
}

function tellEnd(run, links, {packet, place, stop, isUnsent}) {
    if (isUnsent) {
        return `The packet stopped at ${run.nodeWord(place)}, whose radio never sent it.`;
    }
    if (packet.group) {
        return stop ? tellStop(run, links, stop) : "";
    }
    if (packet.mishaps.some(isDrop)) {
        return `It ended at ${run.nodeWord(place)}.`;
    }
    const isHeld = last(packet.copies.filter(({node}) => node === place)).sent === null;
    return `It was last seen at ${run.nodeWord(place)}${isHeld ? ", which did not send it on" : ""}.`;
}

// An event is a time, a node, and what that did.
function tellHop(run, {node, from, time, sent, isTunnelled}) {
    const had = `had it from ${run.nodeWord(from.node)}${isTunnelled ? " through the wormhole" : ""}`;
    if (sent !== null && sent - time >= LEAST_WAIT_MS) {
        return [{time, node, deed: had}, {time: sent, node, deed: "sent it on"}];
    }
    return [{time, node, deed: sent === null ? had : `${had}, and sent it on`}];
}

function tellMishap(run, {time, node, reason, to}) {
    const next = to === null ? "its next hop" : run.nodeWord(to);
    const silence = run.silenceOf(to, time);
    const deeds = {
        outOfRange: `gave up on ${next}, ${silence ? `whose ${silence}` : "which was out of range"}`,
        unanswered: `gave up on ${next}, which was in range`,
        linkFailure: "dropped it after that",
        misbehaviour: `misbehaves (${run.misbehave}), and dropped it`,
    };
    return {time, node, deed: deeds[reason] || `dropped it: ${nameCause(reason)}`};
}

function tellEvents(run, {packet, crossed}) {
    return [...crossed.flatMap((hop) => tellHop(run, hop)), ...packet.mishaps.map((mishap) => tellMishap(run, mishap))]
        .sort((a, b) => a.time - b.time)
        .map(({time, node, deed}) => `After ${(time - packet.time).toFixed(1)} ms: Node ${run.nameOf(node)} ${deed}.`);
}

function tellStory(run, links, way) {
    const hasCulprits = run.rolesAt(way.packet.time).misbehaving.length > 0;
    return {
        opening: tellOpening(run, way.loss, hasCulprits),
        cause: tellCause(run, links, way.loss, hasCulprits),
        end: tellEnd(run, links, way) + (way.packet.isFragmented ? IN_FRAGMENTS : ""),
        events: tellEvents(run, way),
    };
}
