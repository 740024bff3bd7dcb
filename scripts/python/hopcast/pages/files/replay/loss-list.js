// SPDX-License-Identifier: GPL-2.0-only
// The list of lost packets. It shows one page of them, which follows the picture's time.
/* global byId, clamp, firstAfter, make, nameCause, seconds */
/* exported LossList */
"use strict";

const PAGE_LENGTH = 60;
const ROWS_AHEAD = 15; // that a page has beyond the present, on either side

class LossList {
    // `choose` is called with the loss that the user chooses. A run without losses has no list on its page.
    constructor(run, losses, choose) {
        Object.assign(this, {run, losses, choose, element: byId("losses"), listed: [], first: 0, current: -1});
        if (this.element) {
            byId("earlier").addEventListener("click", () => this.turnTo(this.first - PAGE_LENGTH));
            byId("later").addEventListener("click", () => this.turnTo(this.first + PAGE_LENGTH));
            byId("cause").addEventListener("change", () => this.filter());
        }
    }

    // Lists only the losses of what the user follows.
    narrow(focus, time) {
        if (!this.element) {
            return;
        }
        Object.assign(this, {time, followed: this.losses.filter((loss) => focus.hasLoss(loss))});
        const [menu, counts] = [byId("cause"), new Map()];
        const before = menu.value;
        this.followed.forEach(({cause}) => counts.set(cause, (counts.get(cause) || 0) + 1));
        menu.length = 1;
        for (const [cause, count] of [...counts].sort((a, b) => b[1] - a[1])) {
            make("option", `${count} × ${nameCause(cause)} (${cause})`, menu).value = cause;
        }
        menu.value = counts.has(before) ? before : "";
        this.filter();
    }

    filter() {
        const wanted = byId("cause").value;
        this.listed = this.followed.filter(({cause}) => !wanted || cause === wanted);
        this.point(firstAfter(this.listed, this.time) - 1, true);
    }

    // Marks the latest loss up to this time.
    goTo(time) {
        if (this.element && time !== this.time) {
            this.time = time;
            this.point(firstAfter(this.listed, time) - 1);
        }
    }

    // Several losses may have one time.
    goToLoss(loss) {
        this.point(this.listed.indexOf(loss));
    }

    // The loss that is listed so many rows after this one, or undefined.
    beside(loss, rows) {
        const index = this.listed.indexOf(loss);
        return index < 0 ? undefined : this.listed[index + rows];
    }

    point(index, isNew = false) {
        this.current = index;
        const [least, most] = [-ROWS_AHEAD, ROWS_AHEAD].map((rows) => clamp(index + rows, 0, this.listed.length - 1));
        if (isNew || least < this.first || most >= this.first + PAGE_LENGTH) {
            this.turnTo(least);
        }
        this.markRows();
        const row = this.element.children[Math.max(index - this.first, 0)];
        this.element.scrollTop = row ? row.offsetTop - (this.element.clientHeight - row.offsetHeight) / 2 : 0;
    }

    turnTo(first) {
        const {run, listed, element} = this;
        this.first = clamp(first, 0, listed.length - PAGE_LENGTH);
        const page = listed.slice(this.first, this.first + PAGE_LENGTH);
        element.replaceChildren();
        element.scrollTop = 0;
        for (const loss of page) {
            const ends = `${run.nameOf(loss.packet.source)} → ${run.nameOf(loss.receiver.node)}`;
            const button = make("button", `${seconds(loss.time)}, ${ends}: ${nameCause(loss.cause)}`, element);
            button.addEventListener("click", () => this.choose(loss));
        }
        const end = this.first + page.length;
        byId("page").value = page.length > 0 ? `${this.first + 1} to ${end} of ${listed.length}` : "none";
        byId("earlier").disabled = this.first === 0;
        byId("later").disabled = end === listed.length;
        this.markRows();
    }

    markRows() {
        [...this.element.children].forEach((button, row) => {
            button.setAttribute("aria-current", this.first + row === this.current);
            button.classList.toggle("to-come", this.first + row > this.current);
        });
    }
}
