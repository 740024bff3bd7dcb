// SPDX-License-Identifier: GPL-2.0-only
// Joins the parts of the replay: it keeps the time and the user's choices.
/* global Focus, FocusPanel, Legend, Links, LossList, LostWay, NetworkView, Run, Timeline, Traffic, ZOOM_STEP */
/* global byId, clamp, hideStory, listenToGestures, make, seconds, showStory, tellStory */
"use strict";

const GLOW_MS = 400; // of the viewer's time
const LONGEST_FRAME_MS = 200; // a tab in the background gets no frames

const run = new Run(JSON.parse(byId("run").textContent));
const links = new Links(run);
const traffic = new Traffic(run);
const view = new NetworkView(byId("network"), run, links, traffic);
const timeline = new Timeline(byId("timeline"), run);
const legend = new Legend(byId("legend"), run, links, traffic);
const list = new LossList(run, traffic.losses, choose);
const focusPanel = new FocusPanel(run, traffic, (choice) => follow(choice, true));
const player = {time: Math.min(run.start, run.end), frame: null, focus: null, way: null, viewBefore: null};

function draw() {
    const {time, focus, way} = player;
    const kind = byId("kind").value ? Number(byId("kind").value) : null;
    if (!way) {
        view.camera.keepInSight(focus.placesAt(time));
        list.goTo(time);
        focusPanel.show(focus, time);
    }
    view.draw({time, glow: GLOW_MS * byId("speed").value, layers: legend.layers(), kind, focus, way});
    timeline.draw(time);
    byId("scrub").value = time;
    byId("clock").value = seconds(time);
}

// An address that ends in #12.5 means that second.
function readAddress() {
    const text = location.hash.slice(1);
    if (text && isFinite(text)) {
        seek(1000 * text);
    }
}

function writeAddress() {
    history.replaceState(null, "", `#${Number((player.time / 1000).toFixed(4))}`);
}

function pause() {
    cancelAnimationFrame(player.frame);
    player.frame = null;
    byId("play").textContent = "Play";
    writeAddress();
}

function play() {
    let before = null;
    function advance(now) {
        const passed = before === null ? 0 : Math.min(now - before, LONGEST_FRAME_MS);
        before = now;
        player.time = Math.min(player.time + passed * byId("speed").value, run.end);
        player.frame = requestAnimationFrame(advance);
        if (player.time === run.end) {
            pause();
        }
        draw();
    }
    seek(player.time < run.end ? player.time : 0);
    player.frame = requestAnimationFrame(advance);
    byId("play").textContent = "Pause";
}

function seek(time) {
    leaveLoss();
    player.time = clamp(time, 0, run.end);
    draw();
}

function follow(choice, isToBeFramed) {
    leaveLoss();
    player.focus = new Focus(run, links, traffic, choice);
    const places = player.focus.placesAt(player.time);
    if (isToBeFramed && places.length > 0) {
        view.camera.frame(places);
    } else if (isToBeFramed) {
        view.camera.showAll();
    }
    focusPanel.choose(player.focus);
    timeline.follow(player.focus.flow);
    list.narrow(player.focus, player.time);
    draw();
}

function choose(loss) {
    player.viewBefore = player.way ? player.viewBefore : view.camera.view;
    player.way = new LostWay(run, links, loss);
    player.time = Math.min(loss.time, run.end);
    pause();
    showStory(player.way, tellStory(run, links, player.way));
    byId("previous").disabled = !list.beside(loss, -1);
    byId("next").disabled = !list.beside(loss, 1);
    view.camera.frame(player.way.places());
    draw();
}

function leaveLoss() {
    const {way} = player;
    if (way) {
        player.way = null;
        view.camera.view = player.viewBefore;
        hideStory();
        list.goTo(player.time);
        list.goToLoss(way.loss);
    }
}

// Steps back: from a chosen loss to the list, and from what is followed to everything.
function goBack(isToBeFramed) {
    if (player.way) {
        seek(player.time);
    } else if (!player.focus.isOfAll()) {
        follow({}, isToBeFramed);
    }
}

function tap(point) {
    const {loss, ...choice} = view.pick(point);
    if (loss) {
        choose(loss);
    } else if (Object.keys(choice).length > 0) {
        follow(choice, false);
    } else {
        goBack(false);
    }
}

function listen() {
    const on = (id, type, action) => byId(id).addEventListener(type, action);
    on("play", "click", () => (player.frame === null ? play() : pause()));
    on("scrub", "input", (event) => seek(Number(event.target.value)));
    on("scrub", "change", writeAddress);
    on("timeline", "click", (event) => seek(timeline.timeAt(event.offsetX)));
    on("timeline", "click", writeAddress);
    on("leave", "click", () => goBack(true));
    on("previous", "click", () => choose(list.beside(player.way.loss, -1)));
    on("next", "click", () => choose(list.beside(player.way.loss, 1)));
    on("closer", "click", () => view.camera.zoomBy(ZOOM_STEP));
    on("farther", "click", () => view.camera.zoomBy(1 / ZOOM_STEP));
    on("whole", "click", () => view.camera.showAll());
    on("zoom", "click", draw);
    ["key", "speed"].forEach((id) => on(id, "change", draw));
    listenToGestures(byId("network"), view.camera, {onMove: draw, onTap: tap});
    window.addEventListener("keydown", ({key}) => key === "Escape" && goBack(true));
    window.addEventListener("hashchange", readAddress);
    window.addEventListener("resize", draw);
}

byId("scrub").max = run.end;
run.kinds.forEach((kind, number) => Object.assign(make("option", kind, byId("kind")), {value: number}));
listen();
follow({}, false);
readAddress();
