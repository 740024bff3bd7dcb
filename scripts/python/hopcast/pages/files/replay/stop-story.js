// SPDX-License-Identifier: GPL-2.0-only
// Where a group's packet stopped on its way to a member, in words.
/* global distance, inWords, last */
/* exported tellStop */
"use strict";

function tellBranch(run, {branch, sender, rest}) {
    const chain = (nodes) => nodes.map((node) => run.nameOf(node)).join(" → ");
    if (branch) {
        return `The member's branch was ${chain(branch)}.`;
    }
    const treeless = run.hasTrees ? "The member had no branch to the source. " : "";
    return `${treeless}The shortest way from a node that sent the packet was ${chain([sender.node, ...rest])}.`;
}

function tellGap(run, {node, time}, next) {
    const silence = run.silenceOf(next, time);
    const apart = run.hasRange ? `, at ${distance(...run.placesAt(time, [node, next])).toFixed(1)} m` : "";
    return silence ? `its ${silence}` : `the two had no link${apart}`;
}

// Why the node after the last sender did not do its duty.
function tellMiss(run, links, sending, next, duty) {
    const quality = links.of(next, sending.time).get(sending.node);
    const opening = `Node ${run.nameOf(next)}`;
    if (!(sending.missed ? sending.missed.includes(next) : quality)) {
        return `${opening} did not hear it: ${tellGap(run, sending, next)}.`;
    }
    if (!sending.missed) {
        return `${opening} had a link to it, but did not ${duty}.`;
    }
    const grade = links.areGraded && quality ? `, with a quality of ${Math.round(100 * quality)} %` : "";
    return `${opening} did not hear it, although the two had a link${grade}.`;
}

function tellPlace(run, links, {sender, sendings, tries, rest, held}) {
    const [next] = rest;
    const duty = rest.length === 1 ? "deliver it" : "send it on";
    if (held) {
        const isCut = held.from.node !== sender.node && !links.of(next, held.time).has(sender.node);
        return `The packet stopped at ${run.nodeWord(next)}, which had it from ${run.nodeWord(held.from.node)} and ` +
            `did not ${duty}.${isCut ? ` It had no link to ${run.nodeWord(sender.node)}.` : ""}`;
    }
    const stopped = `The packet stopped at ${run.nodeWord(sender.node)}`;
    if (tries.length === 0) {
        return `${stopped}, which sent it only to ${inWords(new Set(sendings.map(({to}) => run.nodeWord(to))))}.`;
    }
    const sending = last(tries);
    return `${stopped}${sending.missed ? ", which sent it" : ""}. ${tellMiss(run, links, sending, next, duty)}`;
}

// Those whom the member missed, beside the one that the place names.
function tellUnheard(run, {unheard, sender, rest}) {
    const others = unheard.filter(({node}) => node !== sender.node || rest.length > 1);
    const names = inWords(new Set(others.map(({node}) => run.nodeWord(node))));
    return others.length > 0 ? ` The member did not hear ${names}, which sent the packet within range.` : "";
}

function tellStop(run, links, stop) {
    return `${tellBranch(run, stop)} ${tellPlace(run, links, stop)}${tellUnheard(run, stop)}`;
}
