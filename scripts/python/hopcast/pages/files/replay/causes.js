// SPDX-License-Identifier: GPL-2.0-only
// The causes of a loss, in words.
/* exported WITHOUT_DROP, explainCause, nameCause */
"use strict";

// By the names of the measurement: a few words, and the reason in full.
const CAUSES = {
    unreachable: ["no path", "No chain of links led from the source to the receiver when the packet was sent."],
    noRoute: ["no route", "The protocol had no route for the packet."],
    brokenLink: ["broken link", "The next hop was out of range or switched off, so the radio gave up on the packet."],
    weakLink: ["weak link", "The next hop was so far away that fading let under one try in ten succeed."],
    linkFailure: ["no answer", "The next hop was in range, but acknowledged no attempt. Collisions or fading do that."],
    unheard: ["not heard", "A node in range of the member sent the packet, but the member did not take it."],
    notRelayed: ["not passed on", "No node in range of the member sent the packet."],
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
    untraced: ["no drop seen", "No node reported a drop."],
};

const WITHOUT_DROP = ["unreachable", "unheard", "notRelayed", "notSent", "beyondReach", "untraced"];

const wordsFor = (cause) => CAUSES[cause] || [cause, `The packet was dropped for this reason: ${cause}.`];
const nameCause = (cause) => wordsFor(cause)[0];
const explainCause = (cause) => wordsFor(cause)[1];
