// SPDX-License-Identifier: GPL-2.0-only
// The way of a lost packet: the hops that it crossed, those that failed, and the place where it ended.
/* global distance, findStop, wayTo */
/* exported LostWay */
"use strict";

const LEAST_MOVE = 0.02; // that is worth a line, in ranges

class LostWay {
    constructor(run, links, loss) {
        Object.assign(this, {run, loss, packet: loss.packet});
        this.stop = loss.packet.group ? findStop(run, links, loss) : null;
        this.branch = (this.stop && this.stop.branch) || [];
        this.crossed = this.findCrossed();
        this.failed = this.findFailed();
        this.isUnsent = Boolean(this.packet.transmissions) && this.packet.transmissions.length === 0;
        this.place = this.findPlace();
    }

    findPlace() {
        const {packet, stop, loss} = this;
        if (stop) {
            return (stop.held || stop.sender).node;
        }
        return this.isUnsent ? packet.source : loss.node;
    }

    // Of a group's packet, only the hops toward this member.
    findCrossed() {
        const {packet, stop} = this;
        if (!packet.group) {
            return packet.copies.slice(1);
        }
        return stop ? [...new Set([...wayTo(stop.sender), ...wayTo(stop.held)])] : [];
    }

    findFailed() {
        const {packet, stop, loss} = this;
        if (!packet.group) {
            return packet.mishaps.filter(({to}) => to !== null);
        }
        if (!stop) {
            return [];
        }
        return [
            ...(stop.held ? [] : stop.tries).map(({node, time}) => ({node, time, to: stop.rest[0]})),
            ...stop.unheard.map(({node, time}) => ({node, time, to: loss.receiver.node})),
        ];
    }

    // The hops of a group's packet that led elsewhere.
    copied() {
        const others = this.packet.copies.filter((copy) => copy.from && copy.sent !== null);
        return others.filter((copy) => !this.crossed.includes(copy));
    }

    // The nodes that have moved `since` the packet came to them or left them.
    moves() {
        const {run, loss} = this;
        const visits = this.crossed.flatMap((hop) => [hop.from, hop].map(({node}) => ({node, since: hop.time})));
        const metres = ({node, since}) => distance(...run.placesAt(since, [node]), ...run.placesAt(loss.time, [node]));
        return visits.filter((visit) => metres(visit) > LEAST_MOVE * run.range);
    }

    // All that the picture should have.
    places() {
        const earlier = this.moves().flatMap(({node, since}) => this.run.placesAt(since, [node]));
        return [...this.run.placesAt(this.loss.time, this.nodes()), ...earlier];
    }

    // Those that matter to the loss, the most important first.
    nodes() {
        const {packet, loss, stop} = this;
        const ends = [this.place, loss.receiver.node, packet.source];
        const tried = this.failed.flatMap(({node, to}) => [node, to]);
        return [...new Set([...ends, ...tried, ...this.crossed.map(({node}) => node), ...(stop ? stop.rest : [])])];
    }
}
