// SPDX-License-Identifier: GPL-2.0-only
// A click on a column's heading sorts its table. What is folded away is opened for printing.
"use strict";

// A cell such as "0.98 ±0.01" counts as its first number, and one without a value comes last.
function compareCells(a, b, direction) {
    if (a === "-" || b === "-") {
        return (a === "-") - (b === "-");
    }
    const difference = parseFloat(a) - parseFloat(b);
    return direction * (isNaN(difference) ? a.localeCompare(b, "en", {numeric: true}) : difference);
}

function sortBy(heading) {
    const body = heading.closest("table").tBodies[0];
    const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of heading.parentNode.cells) {
        other.removeAttribute("aria-sort");
    }
    heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
    const textOf = (row) => row.cells[heading.cellIndex].textContent;
    const rows = [...body.rows].sort((a, b) => compareCells(textOf(a), textOf(b), direction));
    rows.forEach((row) => body.append(row));
}

for (const button of document.querySelectorAll("th button")) {
    button.addEventListener("click", () => sortBy(button.parentNode));
}

let folded = [];
addEventListener("beforeprint", () => {
    folded = document.querySelectorAll("details:not([open])");
    folded.forEach((details) => details.toggleAttribute("open", true));
});
addEventListener("afterprint", () => folded.forEach((details) => details.removeAttribute("open")));
