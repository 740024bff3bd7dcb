// SPDX-License-Identifier: GPL-2.0-only
// Shows the story of the chosen loss, in the place of the list.
/* global LOOKS, addEntry, byId, make */
/* exported hideStory, showStory */
"use strict";

function looksIn(way) {
    return [
        [LOOKS.crossed, way.crossed],
        [LOOKS.tunnel, way.crossed.filter(({isTunnelled}) => isTunnelled)],
        [LOOKS.failed, way.failed],
        [LOOKS.carried, way.moves()],
        [{...LOOKS.tree, name: "the member's branch"}, way.branch],
        [LOOKS.copied, way.copied()],
    ].filter(([, parts]) => parts.length > 0).map(([look]) => look);
}

// In a narrow window the picture stays on top, and the section must come to stand just below it.
function swapSections(hidden, shown) {
    [byId(hidden).hidden, byId(shown).hidden] = [true, false];
    if (getComputedStyle(byId("stage")).position === "sticky") {
        byId(shown).scrollIntoView();
    }
}

function hideStory() {
    swapSections("chosen", "overview");
}

function showStory(way, {opening, cause, end, events}) {
    const panel = byId("story");
    const wasHidden = byId("chosen").hidden;
    swapSections("overview", "chosen");
    panel.replaceChildren();
    make("p", opening, panel);
    make("strong", cause, make("p", "", panel));
    make("p", end, panel);
    const list = make("ol", "", panel);
    events.forEach((text) => make("li", text, list));
    looksIn(way).forEach((look) => addEntry(look, panel));
    panel.scrollTop = 0;
    if (wasHidden) {
        panel.focus({preventScroll: true});
    }
}
