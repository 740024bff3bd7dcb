// SPDX-License-Identifier: GPL-2.0-only
// The controls of the replay.
/* global Run, NetworkView, COLOURS, ROLES, drawTimeline, firstFrom, nameCause, seconds, tellStory */
"use strict";

const GLOW_MS = 400; // of the viewer's time
const LONGEST_FRAME_MS = 200; // a tab in the background gets no frames
const PAGE_LENGTH = 40;

const byId = (id) => document.getElementById(id);
const run = new Run(JSON.parse(byId("run").textContent));
const view = new NetworkView(byId("network"), run);
const player = {time: Math.min(run.start, run.end), frame: null, chosen: null, listed: run.losses, first: 0};

function make(tag, text, parent) {
    const element = document.createElement(tag);
    element.textContent = text;
    parent.append(element);
    return element;
}

function draw() {
    const boxes = [...byId("layers").querySelectorAll("input")];
    const layers = Object.fromEntries(boxes.map((box) => [box.name, box.checked]));
    const kind = byId("kind").value === "all" ? null : Number(byId("kind").value);
    view.draw({time: player.time, glow: GLOW_MS * byId("speed").value, layers, kind, chosen: player.chosen});
    drawTimeline(byId("timeline"), run, player.time);
    byId("scrub").value = player.time;
    byId("clock").value = seconds(player.time);
}

function pause() {
    cancelAnimationFrame(player.frame);
    player.frame = null;
    byId("play").textContent = "Play";
}

function play() {
    let last = null;
    function advance(now) {
        const passed = last === null ? 0 : Math.min(now - last, LONGEST_FRAME_MS);
        last = now;
        player.time = Math.min(player.time + passed * byId("speed").value, run.end);
        player.frame = requestAnimationFrame(advance);
        if (player.time === run.end) {
            pause();
        }
        draw();
    }
    choose(null);
    player.time = player.time < run.end ? player.time : 0;
    player.frame = requestAnimationFrame(advance);
    byId("play").textContent = "Pause";
}

function showStory(loss) {
    const story = byId("story");
    story.replaceChildren();
    if (!loss) {
        const hint = "Choose a lost packet in the list, or a cross in the network, to see its way and why it ended.";
        make("p", run.losses.length > 0 ? hint : "No packet was lost.", story);
        return;
    }
    const {opening, events, ending} = tellStory(run, loss);
    make("p", opening, story);
    make("strong", ending, make("p", "", story));
    const list = make("ol", "", story);
    events.forEach((text) => make("li", text, list));
}

function choose(loss) {
    player.chosen = loss;
    if (loss) {
        pause();
        player.time = Math.min(loss.time, run.end);
    }
    [...byId("losses").children].forEach((button, index) => {
        button.setAttribute("aria-pressed", player.listed[player.first + index] === loss);
    });
    showStory(loss);
    draw();
}

function listFrom(first) {
    const count = player.listed.length;
    player.first = Math.max(0, Math.min(first, count - 1));
    const last = Math.min(player.first + PAGE_LENGTH, count);
    byId("losses").replaceChildren();
    byId("losses").scrollTop = 0;
    for (const loss of player.listed.slice(player.first, last)) {
        const ends = `${run.nameOf(loss.packet.source)} → ${run.nameOf(loss.receiver.node)}`;
        const button = make("button", `${seconds(loss.time)}, ${ends}: ${nameCause(loss.cause)}`, byId("losses"));
        button.addEventListener("click", () => choose(loss));
    }
    byId("page").value = count > 0 ? `${player.first + 1} to ${last} of ${count}` : "none";
    byId("earlier").disabled = player.first === 0;
    byId("later").disabled = last === count;
}

function seek(time) {
    player.time = Math.max(0, Math.min(time, run.end));
    listFrom(firstFrom(player.listed, player.time));
    choose(null);
}

function addLayers() {
    const layers = [
        ["links", COLOURS.node, true],
        ["routes", COLOURS.route, run.packets.length > 0],
        ["trees", COLOURS.tree, run.everHas("tree")],
        ["clusters", COLOURS.cluster, run.everHas("heads")],
        ["landmarks", ROLES.landmarks.colour, run.everHas("landmarks")],
        ["control", COLOURS.control, run.control.length > 0],
        ["losses", COLOURS.loss, run.losses.length > 0],
        ["names", COLOURS.node, true],
    ];
    for (const [name, colour] of layers.filter(([, , isPresent]) => isPresent)) {
        const label = make("label", "", byId("layers"));
        const box = Object.assign(make("input", "", label), {type: "checkbox", name, checked: name !== "names"});
        box.style.accentColor = colour;
        label.append(` ${name}`);
    }
}

function addLegend() {
    const held = Object.entries(ROLES).filter(([role]) => !(role in run.rolesAt(0)) || run.everHas(role));
    const events = [
        {sign: "◯", name: "control broadcast", colour: COLOURS.control},
        {sign: "✕", name: "loss", colour: COLOURS.loss},
    ];
    const withKind = ([role, look]) =>
        role === "misbehaving" ? {...look, name: `${look.name}: ${run.misbehave}`} : look;
    for (const {sign, name, colour} of [...held.map(withKind), ...events]) {
        const entry = make("span", "", byId("legend"));
        make("span", sign, entry).style.color = colour;
        entry.append(` ${name}`);
    }
}

function addChoices() {
    run.kinds.forEach((kind, number) => Object.assign(make("option", kind, byId("kind")), {value: number}));
    const counts = new Map();
    run.losses.forEach(({cause}) => counts.set(cause, (counts.get(cause) || 0) + 1));
    for (const [cause, count] of [...counts].sort((a, b) => b[1] - a[1])) {
        make("option", `${count} × ${nameCause(cause)} (${cause})`, byId("cause")).value = cause;
    }
}

function listen() {
    const on = (id, type, action) => byId(id).addEventListener(type, action);
    on("play", "click", () => (player.frame === null ? play() : pause()));
    on("scrub", "input", (event) => seek(Number(event.target.value)));
    on("timeline", "click", (event) => seek(run.end * event.offsetX / event.target.clientWidth));
    on("network", "click", (event) => choose(view.pick(event.offsetX, event.offsetY)));
    on("earlier", "click", () => listFrom(player.first - PAGE_LENGTH));
    on("later", "click", () => listFrom(player.first + PAGE_LENGTH));
    on("cause", "change", ({target}) => {
        player.listed = run.losses.filter(({cause}) => target.value === "all" || cause === target.value);
        listFrom(0);
    });
    ["layers", "kind", "speed"].forEach((id) => on(id, "change", draw));
    window.addEventListener("resize", draw);
}

byId("scrub").max = run.end;
addLayers();
addLegend();
addChoices();
listen();
listFrom(0);
choose(null);
// An address that ends in #12.5 opens the page at that second.
if (location.hash.length > 1 && isFinite(location.hash.slice(1))) {
    seek(1000 * location.hash.slice(1));
}
