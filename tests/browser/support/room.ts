// What is wrong with the way that a page fits its window.

import type { Page } from "@playwright/test";

/** Sideways scrolling, clipped text, controls out of reach and timers' names that collide, in words. */
export function misfits(page: Page): Promise<string[]> {
  return page.evaluate(() => {
    const found = new Set<string>();
    const report = (fault: string, it: Element) =>
      found.add(`${fault}: ${it.tagName} ${it.getAttribute("class") ?? ""} “${it.textContent.slice(0, 40)}”`);
    const shown = (selector: string) =>
      [...document.querySelectorAll(selector)].filter(
        (it) => it.checkVisibility({ visibilityProperty: true }) && !it.closest(".skip, .cm-announced"),
      );

    for (const it of shown("html, body, body *:not(svg *, input, select, textarea)")) {
      const { overflowX, overflowY, textOverflow } = getComputedStyle(it);
      // An ellipsis says that there is more, and selecting the thing shows it.
      if (textOverflow === "ellipsis") continue;
      if (it.scrollWidth > it.clientWidth + 1 && (overflowX !== "visible" || it.matches("html"))) {
        report(overflowX === "hidden" ? "clipped at the side" : "scrolls sideways", it);
      }
      if (it.scrollHeight > it.clientHeight + 1 && overflowY === "hidden" && !it.matches(".in-view")) {
        report("clipped below", it);
      }
    }

    const names = shown(".rungs .bar .name").map((it) => [it, it.getBoundingClientRect()] as const);
    for (const [index, [name, a]] of names.entries()) {
      for (const [, b] of names.slice(0, index)) {
        const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
        const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
        if (across > 1 && down > 2) report("collides", name);
      }
    }

    // A control is in reach if scrolling that a user can do brings it under the pointer.
    const scope = document.querySelector("dialog[open]") ? "dialog[open]" : "body";
    for (const control of shown(`${scope} :is(button, select, input, summary, a[href]):not(.library a)`)) {
      const moved: [Element, number][] = [];
      const middle = () => {
        const { x, y, width, height } = control.getClientRects()[0] ?? new DOMRect();
        return [x + width / 2, y + height / 2] as const;
      };
      const isHit = () => control.contains(document.elementFromPoint(...middle()));
      for (let it = control.parentElement; it && !isHit(); it = it.parentElement) {
        if (getComputedStyle(it).overflowY !== "auto") continue;
        const { y, height } = it.getBoundingClientRect();
        moved.push([it, it.scrollTop]);
        it.scrollTop += (middle()[1] - y - height / 2) / it.currentCSSZoom;
      }
      if (!isHit()) report("out of reach", control);
      for (const [it, top] of moved) it.scrollTop = top;
    }
    return [...found];
  });
}
