// SPDX-License-Identifier: GPL-2.0-only
// The legend, whose boxes switch the picture's layers. It has only what this run has.
/* global GRADES, LOOKS, Pen, make */
/* exported addEntry, Legend */
"use strict";

const MOST_NODES_WITH_NAMES = 60; // at first
const LARGEST_SAMPLE_PX = 8;

// The parent must be in sight, for the sample to have a size.
function addEntry(look, parent) {
    const entry = Object.assign(make("div", "", parent), {className: "entry"});
    const pen = new Pen(make("canvas", "", entry));
    entry.append(look.name);
    if (look.shape === "line" || look.shape === "arrow") {
        const y = pen.height / 2 - (look.shape === "arrow" ? look.width : 0);
        pen[look.shape]([0, y], [pen.width, y], look);
    } else {
        pen.mark([pen.width / 2, pen.height / 2], {...look, size: Math.min(look.size, LARGEST_SAMPLE_PX)});
    }
}

function listLayers(run, links, traffic) {
    const grades = GRADES.map((grade) => ({...grade, name: `quality ${grade.name}`}));
    return [
        ["links", true, links.areGraded ? grades : [LOOKS.link]],
        ["routes", traffic.flows.length > 0, [LOOKS.hop, ...(run.misbehave === "wormhole" ? [LOOKS.tunnel] : [])]],
        ["trees", run.hasTrees, [LOOKS.tree]],
        ["clusters", run.everHas("heads"), [LOOKS.heads, LOOKS.gateways, LOOKS.headLink]],
        ["landmarks", run.everHas("landmarks"), [LOOKS.landmarks]],
        ["buildings", run.buildings.length > 0, [LOOKS.building]],
        ["control", run.control.length > 0, [LOOKS.broadcast, LOOKS.message]],
        ["losses", traffic.losses.length > 0, [LOOKS.loss]],
        ["names", true, []],
    ].filter(([, isPresent]) => isPresent);
}

function listMarks(run, traffic) {
    return [
        LOOKS.node,
        ...(traffic.flows.length > 0 ? [LOOKS.sources, LOOKS.receivers] : []),
        ...(run.everHas("misbehaving") ? [{...LOOKS.misbehaving, name: `misbehaving: ${run.misbehave}`}] : []),
        ...(run.everHas("dead") ? [LOOKS.dead] : []),
    ];
}

class Legend {
    constructor(element, run, links, traffic) {
        const marks = make("div", "", element);
        listMarks(run, traffic).forEach((look) => addEntry(look, marks));
        this.boxes = listLayers(run, links, traffic).map(([name, , looks]) => {
            const layer = make("div", "", element);
            const label = make("label", "", layer);
            const checked = name !== "names" || run.nodes.length <= MOST_NODES_WITH_NAMES;
            const box = Object.assign(make("input", "", label), {type: "checkbox", name, checked});
            label.append(name);
            looks.forEach((look) => addEntry(look, layer));
            return box;
        });
    }

    layers() {
        return Object.fromEntries(this.boxes.map((box) => [box.name, box.checked]));
    }
}
