// Draws, folds and moves about the proof page. Judgments that are out of sight have no elements.

/** Up to this many judgments all have elements, so that the browser can search them. */
const ALWAYS_DRAWN = 400;
const FIRST_SHOWN = 100;

/** @type {Item} */ let chosen;
/** @type {Map<Item, HTMLElement[]>} */ let drawn = new Map();

/** @param {HTMLElement} element @param {number} x @param {number} y @param {number} [width] @returns {HTMLElement} */
function put(element, x, y, width) {
  element.style.cssText = `left: ${x}px; top: ${y}px; ${width ? `width: ${width}px` : ""}`;
  return element;
}

/** @param {Item} item @returns {HTMLElement[]} */
function draw(item) {
  const { judgment, x, y, width, bar, open } = item;
  const line = put(make("div", `judgment${judgment.stuck ? " wrong" : ""}`, written(judgment)), x, y, width);
  line.id = `judgment-${judgment.number}`;
  line.role = "treeitem";
  line.ariaLevel = String(item.depth + 1);
  line.onclick = () => choose(item);
  line.ondblclick = () => toggle(item);
  const [centre, level] = [x + width / 2, y - (LEVEL - LINE) / 2];
  const [labelX, labelY] = isOutline ? [x + width + 16, y + 3] : [centre + bar / 2 + 6, level - 8];
  const elements = [line, put(labelOf(judgment), labelX, labelY)];
  if (!isOutline) elements.push(put(make("div", "bar"), centre - bar / 2, level, bar));
  const afterLabel = labelX + besides(item) - TOGGLE - 8;
  if (item.premises.length > 0) {
    line.ariaExpanded = String(open);
    const handle = make("span", "toggle", [open ? "−" : "+"]);
    const handles = [put(handle, isOutline ? x - TOGGLE - 4 : afterLabel, labelY, TOGGLE - 2)];
    if (!open) {
      const count = make("span", "toggle folded", [`⋯ ${item.size - 1}`]);
      handles.push(isOutline ? put(count, afterLabel + 8, labelY, PILL) : put(count, centre - PILL / 2, level - 22, PILL));
    }
    for (const each of handles) each.onclick = () => toggle(item);
    elements.push(...handles);
  }
  if (judgment.cut) {
    const dots = explained(make("span", "label sign", ["⋮"]), () => [make("div", "", [`Cut short: ${derivation.cut}`])]);
    const pastToggle = afterLabel + (isOutline ? PILL + 16 : TOGGLE + 4);
    const [dotsX, dotsY] = item.premises.length ? [pastToggle, labelY] : isOutline ? [x - TOGGLE, labelY] : [centre, level - 20];
    elements.push(put(dots, dotsX, dotsY));
  }
  return elements;
}

/** Gives elements to the judgments in sight, and takes them from the others. @returns {void} */
function paint() {
  const { scrollLeft, scrollTop, clientWidth, clientHeight } = scroller;
  /** @type {(item: Item) => boolean} */
  const inSight = ({ x, y, width, bar }) =>
    Math.abs(y - scrollTop - clientHeight / 2) < clientHeight &&
    Math.abs(x + width / 2 - scrollLeft - clientWidth / 2) < clientWidth + bar / 2;
  const wanted = new Set(shown.filter((item) => shown.length <= ALWAYS_DRAWN || item === chosen || inSight(item)));
  for (const [item, elements] of drawn) {
    if (!wanted.has(item) && drawn.delete(item)) elements.forEach((element) => element.remove());
  }
  for (const item of wanted) {
    const elements = drawn.get(item) ?? draw(item);
    if (!drawn.has(item)) sheet.append(...elements);
    drawn.set(item, elements);
    elements[0].ariaSelected = String(item === chosen);
  }
}

/** @param {Item | undefined} item @returns {void} */
function choose(item) {
  if (!item) return;
  chosen = item;
  /** @type {(at: number, size: number, from: number, length: number) => number} */
  const reveal = (at, size, from, length) => Math.min(Math.max(at, from + length + MARGIN - size), from - MARGIN);
  scroller.scrollLeft = reveal(scroller.scrollLeft, scroller.clientWidth, item.x, item.width + besides(item));
  scroller.scrollTop = reveal(scroller.scrollTop, scroller.clientHeight, item.y - LINE, 2 * LINE);
  paint();
  scroller.setAttribute("aria-activedescendant", `judgment-${item.judgment.number}`);
  const detail = byId("detail");
  detail.replaceChildren(make("span", "sign", [`(${item.judgment.number}) `]), ...written(item.judgment), labelOf(item.judgment));
  for (const stop of detail.querySelectorAll(".name, .rule")) stop.setAttribute("tabindex", "0");
}

/** Lays the sheet out anew, keeping `item` where it was on the screen. @param {Item} item @returns {void} */
function refresh(item) {
  const { left, top } = sheet.getBoundingClientRect();
  const [x, y] = [left + item.x, top + item.y];
  byId("view").textContent = isOutline ? "Tree" : "Outline";
  sheet.replaceChildren();
  drawn = new Map();
  layOut();
  const after = sheet.getBoundingClientRect();
  scroller.scrollBy(after.left + item.x - x, after.top + item.y - y);
  choose(item);
}

/** @param {Item} item @returns {void} */
function toggle(item) {
  item.open = !item.open;
  refresh(item);
}

/** @param {boolean} open @returns {void} */
function setAll(open) {
  for (const item of items) item.open = open;
  refresh(open ? chosen : items[0]);
}

/** @returns {void} */
function switchView() {
  isOutline = !isOutline;
  refresh(chosen);
}

/** Goes to the first premise, unfolding it if need be. @returns {void} */
function climb() {
  if (!chosen.open) toggle(chosen);
  choose(chosen.premises[0]);
}

/** @param {number} by @returns {void} */
function move(by) {
  const line = isOutline ? shown : shown.filter((item) => item.depth === chosen.depth);
  choose(line[line.indexOf(chosen) + by]);
}

/** @param {Node[] | undefined} contents @returns {void} */
function tell(contents) {
  if (contents) showTip(byId(`judgment-${chosen.judgment.number}`), contents);
}

/** Shows a tree if it nearly fits the window, and otherwise the first levels of an outline.
 * The way to where evaluation is stuck is always unfolded.
 * @param {Derivation} opened @returns {void} */
function openDerivation(opened) {
  derivation = opened;
  const { fontSize, fontFamily } = getComputedStyle(byId("detail"));
  ruler.font = `${fontSize} ${fontFamily}`;
  items = opened.judgments.map((judgment) => ({
    judgment, parent: undefined, premises: [], depth: 0, size: 1, open: false,
    length: 0, width: 0, x: 0, y: 0, bar: 0, extent: 0, offset: 0,
  }));
  for (const item of items) {
    item.premises = items.slice(...item.judgment.premises);
    for (const premise of item.premises) [premise.parent, premise.depth] = [item, item.depth + 1];
  }
  for (const item of items.toReversed()) if (item.parent) item.parent.size += item.size;
  for (const item of items) item.open = item === items[0] || item.judgment.premises[1] <= FIRST_SHOWN;
  isOutline = false;
  isOutline = items.length > FIRST_SHOWN || layOut() > 1.25 * scroller.clientWidth;
  const stuck = items.find((item) => item.judgment.stuck);
  for (let item = stuck; item; item = item.parent) item.open = true;
  refresh(stuck ?? items[0]);
}

keys.set("ArrowUp", () => (isOutline ? move(-1) : climb()));
keys.set("ArrowDown", () => (isOutline ? move(1) : choose(chosen.parent)));
keys.set("ArrowRight", () => (isOutline ? climb() : move(1)));
keys.set("ArrowLeft", () => {
  if (!isOutline) move(-1);
  else if (chosen.open && chosen.premises.length > 0) toggle(chosen);
  else choose(chosen.parent);
});
keys.set("Enter", () => toggle(chosen)).set(" ", () => toggle(chosen));
keys.set("Home", () => choose(items[0])).set("End", () => choose(shown.at(-1)));
keys.set("a", () => setAll(true)).set("c", () => setAll(false)).set("v", switchView);
keys.set("r", () => tell(justification(chosen.judgment)));
keys.set("e", () => tell(chosen.judgment.env && meaning(chosen.judgment.env)));
keys.set("s", () => tell(chosen.judgment.stores && meaning(chosen.judgment.stores[0])));
byId("view").onclick = switchView;
byId("unfold").onclick = () => setAll(true);
byId("fold").onclick = () => setAll(false);
scroller.addEventListener("scroll", paint);
addEventListener("resize", () => refresh(chosen));
offer(openDerivation);
scroller.focus();
