// The filters of the report and of the data map. The page is complete without them.
"use strict";

const menus = [...document.querySelectorAll("select")];
const search = document.querySelector("input");

/** Each element that the filters act on, with the values that it has for each facet. */
const faceted = [...document.querySelectorAll("[data-facets]")].map((element) => ({
  element,
  /** @type {Record<string, string[] | undefined>} */
  facets: JSON.parse(element.getAttribute("data-facets") ?? "{}"),
  isItem: element.hasAttribute("data-item"),
  text: (element.textContent ?? "").toLowerCase(),
}));

function applyFilters() {
  const chosen = menus.filter((menu) => menu.value !== "");
  const words = (search?.value ?? "").toLowerCase().split(/\s+/);
  for (const { element, facets, isItem, text } of faceted) {
    // A line of the diagram is not dimmed by a facet that it does not have.
    const fits = chosen.every((menu) => facets[menu.name]?.includes(menu.value) ?? !isItem);
    if (isItem) {
      element.toggleAttribute("hidden", !fits || !words.every((word) => text.includes(word)));
    } else {
      element.classList.toggle("dimmed", !fits);
    }
  }
  for (const group of document.querySelectorAll("[data-group]")) {
    group.toggleAttribute("hidden", !group.querySelector("[data-item]:not([hidden])"));
  }
  const all = document.querySelectorAll("main > .card:is([data-item], [data-group])");
  const shown = [...all].filter((card) => !card.hasAttribute("hidden"));
  document.querySelector("output")?.replaceChildren(`${shown.length} of ${all.length} shown`);
}

/**
 * A node of the diagram sets its filter, and a second time clears it.
 * @param {Element} node
 */
function pick(node) {
  const menu = menus.find((each) => each.name === node.getAttribute("data-picks"));
  const value = node.getAttribute("data-value") ?? "";
  if (menu) {
    menu.value = menu.value === value ? "" : value;
    applyFilters();
  }
}

for (const node of document.querySelectorAll("[data-picks]")) {
  node.addEventListener("click", () => pick(node));
  node.addEventListener("keydown", (event) => {
    if (event instanceof KeyboardEvent && ["Enter", " "].includes(event.key)) {
      event.preventDefault();
      pick(node);
    }
  });
}
document.querySelector("nav")?.removeAttribute("hidden");
document.addEventListener("input", applyFilters);
// A browser restores the choices of a page that is loaded again.
window.addEventListener("pageshow", applyFilters);
