// SPDX-License-Identifier: GPL-2.0-only
// Small helpers for lists, words and elements. All the scripts count time in ms, and places in m.
/* exported firstFrom, firstAfter, lately, last, clamp, distance, boxAround, addTo, roundDown, roundUp */
/* exported seconds, inWords, byId, make */
"use strict";

function firstWhere(items, isReached) {
    let low = 0;
    let high = items.length;
    while (low < high) {
        const middle = (low + high) >> 1;
        [low, high] = isReached(items[middle]) ? [low, middle] : [middle + 1, high];
    }
    return low;
}

// These three take items that are in the order of their times.
const firstFrom = (items, time) => firstWhere(items, (item) => item.time >= time);
const firstAfter = (items, time) => firstWhere(items, (item) => item.time > time);
const lately = (items, time, span) => items.slice(firstFrom(items, time - span), firstAfter(items, time));

const last = (items) => items[items.length - 1];
const clamp = (value, least, most) => Math.max(least, Math.min(value, most));
const distance = (a, b) => Math.hypot(...a.map((part, axis) => part - b[axis]));

const timesPowerOfTen = (digits, value) => digits.map((digit) => digit * 10 ** Math.floor(Math.log10(value)));
const roundDown = (value) => last(timesPowerOfTen([0.5, 1, 2, 5], value).filter((round) => round <= value));
const roundUp = (value) => timesPowerOfTen([1, 1.5, 2, 3, 4, 5, 6, 8, 10], value).find((round) => round >= value);

// The least and the greatest x and y.
function boxAround(places) {
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    for (const place of places) {
        for (const axis of [0, 1]) {
            box[axis] = Math.min(box[axis], place[axis]);
            box[axis + 2] = Math.max(box[axis + 2], place[axis]);
        }
    }
    return box;
}

// For a map of lists.
function addTo(lists, key, item) {
    if (!lists.has(key)) {
        lists.set(key, []);
    }
    lists.get(key).push(item);
}

const seconds = (time) => `${(time / 1000).toFixed(3)} s`;
const inWords = (words) => new Intl.ListFormat("en-GB").format(words);

const byId = (id) => document.getElementById(id);

function make(tag, text, parent) {
    const element = document.createElement(tag);
    element.textContent = text;
    parent.append(element);
    return element;
}
