// What all pages share: building elements, the theme, the keyboard, and the tip.

/** @typedef {{premises: string[], conclusion: string, note: string}} Statement */

/** @param {string} id @returns {HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * A string among the children becomes text, and never markup.
 * @param {string} tag @param {string} className @param {(Node | string)[]} children
 * @returns {HTMLElement}
 */
function make(tag, className, children = []) {
  const element = document.createElement(tag);
  element.className = className;
  for (const child of children) element.append(child);
  return element;
}

/** @returns {void} */
function switchTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

const tip = byId("tip");
/** @type {WeakMap<EventTarget, () => Node[]>} */
const explanations = new WeakMap();
let tipTimer = 0;

/** @returns {void} */
function hideTip() {
  clearTimeout(tipTimer);
  tip.hidden = true;
}

/** Shows the tip under `anchor`, or over it where there is more room.
 * @param {Element} anchor @param {Node[]} contents @returns {void} */
function showTip(anchor, contents) {
  clearTimeout(tipTimer);
  tip.replaceChildren(...contents);
  tip.hidden = false;
  const { left, top, bottom } = anchor.getBoundingClientRect();
  const fitsBelow = bottom + 4 + tip.offsetHeight < innerHeight;
  tip.style.left = `${Math.max(8, Math.min(left, innerWidth - tip.offsetWidth - 8))}px`;
  tip.style.top = `${Math.max(0, fitsBelow ? bottom + 4 : top - 4 - tip.offsetHeight)}px`;
}

/** Makes pointing at `element`, or focusing it, show the tip.
 * @param {HTMLElement} element @param {() => Node[]} contents @returns {HTMLElement} */
function explained(element, contents) {
  explanations.set(element, contents);
  return element;
}

/** @param {string} name @param {Statement} statement @returns {Node[]} */
function stated(name, { premises, conclusion, note }) {
  const over = make("div", "over", premises.map((premise) => make("span", "", [premise])));
  const figure = make("div", "statement code", [over, make("span", "rule", [name]), make("div", "", [conclusion])]);
  return note ? [figure, make("p", "", [note])] : [figure];
}

/** @param {Event} event @returns {void} */
function explain({ target }) {
  if (!(target instanceof Element)) return;
  const contents = explanations.get(target);
  clearTimeout(tipTimer);
  // A name inside the tip is opened by a click, so that passing over it does not lose the tip.
  if (tip.contains(target)) return;
  if (contents) showTip(target, contents());
  else tipTimer = setTimeout(hideTip, 200);
}

/** @type {Map<string, () => void>} */
const keys = new Map([["t", switchTheme], ["Escape", hideTip]]);

addEventListener("mousemove", explain);
addEventListener("focusin", explain);
tip.addEventListener("click", ({ target }) => {
  const contents = target && explanations.get(target);
  if (contents) tip.replaceChildren(...contents());
});
addEventListener("keydown", (event) => {
  const action = keys.get(event.key);
  const presses = event.target instanceof HTMLButtonElement && ["Enter", " "].includes(event.key);
  const chooses = event.target instanceof HTMLSelectElement;
  if (!action || presses || chooses || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  hideTip();
  action();
});
byId("theme").onclick = switchTheme;

/** Opens the first expression of the page's data, and then each that the menu chooses.
 * @template {{cut: string | null}} T @param {(expression: T) => void} open @returns {void} */
function offer(open) {
  /** @type {T[]} */
  const expressions = JSON.parse(byId("data").textContent ?? "");
  const menu = /** @type {HTMLSelectElement} */ (byId("expression"));
  menu.onchange = () => {
    const expression = expressions[menu.selectedIndex];
    byId("cut").hidden = !expression.cut;
    byId("cut").textContent = `Cut short: ${expression.cut}`;
    open(expression);
  };
  menu.dispatchEvent(new Event("change"));
}
