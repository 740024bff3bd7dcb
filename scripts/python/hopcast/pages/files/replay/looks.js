// SPDX-License-Identifier: GPL-2.0-only
// How each thing looks, in the picture and in the legend.
/* exported COLOURS, FLOW_COLOURS, GRADES, LOOKS */
"use strict";

const COLOURS = {
    node: "#6b7480",
    delivery: "#9cc7e2",
    cluster: "#009e73",
    control: "#e69f00",
    loss: "#c23b00",
    text: "#1d2430",
};

// None is near the red of losses, the orange of control messages or the pink of trees.
const FLOW_COLOURS = [
    "#0072b2", "#117733", "#882e9e", "#00a6b8", "#7a5230", "#332288", "#8a9a00", "#a01a58", "#5b8def", "#3d4a52",
];

// Links by their quality, the best first.
const GRADES = [
    {least: 0.9, name: "90 % or more", shape: "line", colour: "#b4bcc6", width: 1.2},
    {least: 0.5, name: "50 to 90 %", shape: "line", colour: "#b4bcc6", width: 1, dash: [6, 3]},
    {least: 0, name: "10 to 50 %", shape: "line", colour: "#b4bcc6", width: 1, dash: [1.5, 3.5]},
];

// A polygon is regular, has so many corners, and is turned by some eighths.
const LOOKS = {
    link: {name: "link", shape: "line", colour: "#dde1e6", width: 1},
    hop: {name: "hop, in its flow's colour", shape: "arrow", colour: FLOW_COLOURS[0], width: 2},
    tunnel: {name: "hop through a wormhole", shape: "arrow", colour: "#8f6ae0", width: 2, dash: [8, 4]},
    tree: {name: "branch of a tree", shape: "line", colour: "#e9b3d1", width: 7},
    headLink: {name: "clusterhead's link", shape: "line", colour: COLOURS.cluster, width: 0.8},
    message: {name: "to one neighbour", shape: "line", colour: COLOURS.control, width: 2},
    broadcast: {name: "broadcast", shape: "ring", colour: COLOURS.control, width: 1.5, size: 6},
    crossed: {name: "hop that it crossed", shape: "arrow", colour: COLOURS.loss, width: 3},
    failed: {name: "hop that failed", shape: "line", colour: COLOURS.loss, width: 2, dash: [5, 5]},
    copied: {name: "hop of another copy", shape: "arrow", colour: "#e0b9a8", width: 1.5},
    carried: {name: "how a node has moved since", shape: "line", colour: COLOURS.loss, width: 2, dash: [1, 4]},
    loss: {name: "lost packet", shape: "cross", colour: COLOURS.loss, width: 3, size: 7},
    followed: {name: "the followed node", shape: "ring", colour: COLOURS.text, width: 2, size: 12},
    building: {name: "building", shape: "polygon", colour: "#e3dbc8", corners: 4, eighths: 1, size: 11},
    node: {name: "node", shape: "polygon", colour: COLOURS.node, corners: 8, eighths: 0, size: 2.5},
    dead: {name: "battery spent", shape: "ring", colour: COLOURS.text, width: 1.3, size: 5, isStruck: true},
    misbehaving: {name: "misbehaving", shape: "polygon", colour: "#bfa3f5", corners: 5, eighths: 6, size: 13},
    heads: {name: "clusterhead", shape: "polygon", colour: COLOURS.cluster, corners: 4, eighths: 1, size: 10},
    landmarks: {name: "landmark", shape: "polygon", colour: "#7b3294", corners: 3, eighths: 6, size: 12},
    gateways: {name: "gateway", shape: "polygon", colour: "#56b4e9", corners: 4, eighths: 0, size: 7},
    receivers: {name: "receiver", shape: "polygon", colour: "#b8860b", corners: 3, eighths: 2, size: 9},
    sources: {name: "source", shape: "polygon", colour: COLOURS.text, corners: 16, eighths: 0, size: 4},
};
