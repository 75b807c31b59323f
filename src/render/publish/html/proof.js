// The proof page. Judgments are placed by arithmetic in one flat sheet, and those out of sight
// have no elements, so neither the depth nor the size of a derivation troubles the browser.

/** @typedef {(string | number)[]} Linked Text, with positions in the legend in place of names. */
/**
 * @typedef {object} Judgment
 * @property {number} number As in the numbered form.
 * @property {Linked} [env]
 * @property {Linked} term
 * @property {Linked} value
 * @property {[Linked, Linked]} [stores]
 * @property {string} label
 * @property {[number, number]} premises A range of positions, all after this judgment's own.
 * @property {true} [stuck]
 * @property {true} [cut] Whether some of its premises were left out.
 */
/**
 * @typedef {object} Derivation
 * @property {Judgment[]} judgments Level by level, from the root.
 * @property {{name: string, text: Linked}[]} legend
 * @property {Record<string, Statement>} rules
 * @property {{turnstile: string, yields: string, maps: string, store: string}} signs
 * @property {string | null} cut
 */
/**
 * @typedef {object} Item A judgment on the sheet.
 * @property {Judgment} judgment
 * @property {Item | undefined} parent
 * @property {Item[]} premises
 * @property {number} depth
 * @property {number} size The judgments in its derivation.
 * @property {boolean} open
 * @property {number} length The width of its text if nothing were clipped; 0 until measured.
 * @property {number} width The width of its text on the sheet.
 * @property {number} x @property {number} y Where its text starts.
 * @property {number} bar The length of its bar, which is centred on its text.
 * @property {number} extent The width of it and all above it.
 * @property {number} offset From the left of its conclusion's extent to the left of its own.
 */

const [LINE, LEVEL, ROW, GAP, INDENT, TOGGLE, PILL, MARGIN] = [22, 34, 24, 24, 18, 18, 56, 24];
/** Deeper rows of the outline are indented no further. */
const DEEPEST_INDENT = 32;
/** Up to this many judgments all have elements, so that the browser can search them. */
const ALWAYS_DRAWN = 400;
const MOST_BINDINGS = 200;

const [scroller, sheet] = [byId("scroller"), byId("sheet")];
const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
/** @type {Derivation} */ let derivation;
/** @type {Item[]} */ let items = [];
/** @type {Item[]} Each conclusion before its premises, without what is folded away. */ let shown = [];
/** @type {Item} */ let chosen;
/** @type {Map<Item, HTMLElement[]>} */ let drawn = new Map();
let isOutline = false;

/** @param {Linked} text @returns {string} */
const plain = (text) => text.map((piece) => (typeof piece === "string" ? piece : derivation.legend[piece].name)).join("");

/** @param {Linked} text @returns {(Node | string)[]} */
function linked(text) {
  return text.map((piece) =>
    typeof piece === "string" ? piece : explained(make("span", "name", [plain([piece])]), () => meaning([piece])));
}

/** Splits an environment or a store at the commas outside brackets and strings.
 * @param {Linked} text @returns {Linked[]} */
function entries(text) {
  /** @type {Linked[]} */
  const found = [[]];
  let depth = 0;
  for (const piece of text) {
    const tokens = typeof piece === "number" ? [piece] : (piece.match(/"(?:\\.|[^"\\])*"|\|(?:\\.|[^|\\])*\||, |[^"|,()[\]]+|./gs) ?? []);
    for (const token of tokens) {
      depth += Number(token === "(" || token === "[") - Number(token === ")" || token === "]");
      if (token === ", " && depth === 0) found.push([]);
      else found[found.length - 1].push(token);
    }
  }
  return found;
}

/** The bindings of an environment or a store, latest first, through all the names that it extends.
 * @param {Linked} text @returns {Generator<[string, Linked]>} */
function* bindings(text) {
  const { maps } = derivation.signs;
  for (const pending = entries(text); pending.length > 0; ) {
    const [first, ...rest] = pending.pop() ?? [];
    if (typeof first === "number" && rest.length === 0) {
      pending.push(...entries(derivation.legend[first].text));
      continue;
    }
    const entry = [first ?? "", ...rest];
    const at = entry.findIndex((piece) => typeof piece === "string" && piece.includes(maps));
    if (at < 0) continue;
    const piece = String(entry[at]);
    const sign = piece.lastIndexOf(maps);
    yield [plain(entry.slice(0, at)) + piece.slice(0, sign), [piece.slice(sign + maps.length), ...entry.slice(at + 1)]];
  }
}

/** What a name stands for, or what an environment or a store holds.
 * @param {Linked} text @returns {Node[]} */
function meaning(text) {
  const [title, [only]] = [plain(text), text];
  if (typeof only === "number" && /^[⟨<]/.test(title)) {
    return [make("div", "code", [`${title} = `, ...linked(derivation.legend[only].text)])];
  }
  const isStore = text.length === 1 && typeof only === "number" && title.startsWith(derivation.signs.store);
  /** @type {HTMLElement[]} */ const rows = [];
  /** @type {Set<string>} */ const seen = new Set();
  let note = "";
  for (const [name, value] of bindings(text)) {
    if (isStore && seen.has(name)) continue;
    if (rows.length === MOST_BINDINGS) {
      note = `, the latest ${MOST_BINDINGS}; --format numbered has them all`;
      break;
    }
    const cells = [[name], [derivation.signs.maps], linked(value)].map((cell) => make("td", "", cell));
    rows.unshift(make("tr", seen.has(name) ? "shadowed" : "", cells));
    seen.add(name);
  }
  const kind = `${isStore ? "store" : "environment"}${typeof only === "number" && text.length === 1 ? ` ${title}` : ""}`;
  return [make("table", "code", rows), make("p", "", [rows.length ? `The ${kind}${note}` : `The ${kind} is empty`])];
}

/** @param {Judgment} judgment @returns {[string, Linked][]} Each part's class and text. */
function parts({ env, term, value, stores }) {
  const { turnstile, yields } = derivation.signs;
  /** @type {(i: number) => [string, Linked][]} */
  const store = (i) => (stores ? [["sign", [" | "]], ["store", stores[i]]] : []);
  /** @type {[string, Linked][]} */
  const context = env ? [["env", env], ["sign", [`${env.length ? " " : ""}${turnstile} `]]] : [];
  return [...context, ["term", term], ...store(0), ["sign", [` ${yields} `]], ["value", value], ...store(1)];
}

/** @param {Judgment} judgment @returns {HTMLElement[]} */
function written(judgment) {
  return parts(judgment).map(([kind, text]) => {
    const span = make("span", kind !== "env" && plain(text).length > 24 ? `${kind} long` : kind, linked(text));
    return kind === "env" ? explained(span, () => meaning(text)) : span;
  });
}

/** @param {Judgment} judgment @returns {Node[]} */
function justification({ label, stuck }) {
  if (label in derivation.rules) return stated(label, derivation.rules[label]);
  return [make("div", "", [stuck ? "Evaluation is stuck here." : "A premise got stuck before a rule could be chosen."])];
}

/** @param {Judgment} judgment @returns {HTMLElement} */
function labelOf(judgment) {
  const label = make("span", `label rule${judgment.stuck ? " wrong" : ""}`, [judgment.label]);
  return explained(label, () => justification(judgment));
}

/** @param {Item} item @returns {number} The width of its label and its toggle. */
const besides = (item) => 8 + 7.5 * item.judgment.label.length + (item.premises.length ? TOGGLE : 0);

/** @param {Item} item @param {number} room @returns {void} */
function measure(item, room) {
  item.length ||= Math.ceil(ruler.measureText(parts(item.judgment).map(([, text]) => plain(text)).join("")).width) + 2;
  item.width = Math.min(item.length, Math.max(room - besides(item), 560));
}

/** Places what is shown, and sizes the sheet. @returns {number} The width that it needs. */
function layOut() {
  shown = [];
  for (const pending = [items[0]]; pending.length > 0; ) {
    const item = /** @type {Item} */ (pending.pop());
    shown.push(item);
    for (let i = item.open ? item.premises.length : 0; i > 0; i--) pending.push(item.premises[i - 1]);
  }
  const room = scroller.clientWidth - 2 * MARGIN;
  const [width, height] = isOutline ? layOutOutline(room) : layOutTree(room);
  sheet.className = isOutline ? "code outline" : "code";
  sheet.style.width = `${width + 2 * MARGIN}px`;
  sheet.style.height = `${height + 2 * MARGIN}px`;
  return width;
}

/** @param {number} room @returns {[number, number]} */
function layOutOutline(room) {
  let width = 0;
  shown.forEach((item, row) => {
    const indent = INDENT * Math.min(item.depth, DEEPEST_INDENT) + TOGGLE + 4;
    measure(item, room - indent - PILL);
    [item.x, item.y, item.bar] = [MARGIN + indent, MARGIN + row * ROW, item.width];
    width = Math.max(width, indent + item.width + besides(item) + PILL);
  });
  return [width, shown.length * ROW];
}

/** @param {number} room @returns {[number, number]} */
function layOutTree(room) {
  let deepest = 0;
  // From the leaves down, each `x` counts from the left of its own extent.
  for (const item of shown.toReversed()) {
    measure(item, room);
    const above = item.open ? item.premises : [];
    let next = 0;
    for (const premise of above) [premise.offset, next] = [next, next + premise.extent + GAP];
    const last = above.at(-1);
    const [from, to] = last ? [above[0].x, last.offset + last.x + last.width] : [0, item.premises.length ? PILL : 0];
    item.bar = Math.max(item.width, to - from);
    const shift = Math.max(0, (item.bar - from - to) / 2);
    for (const premise of above) premise.offset += shift;
    const centre = (from + to) / 2 + shift;
    item.x = centre - item.width / 2;
    item.extent = Math.max(shift + next - GAP, centre + item.bar / 2 + besides(item));
    deepest = Math.max(deepest, item.depth);
  }
  const height = Math.max((deepest + 2) * LEVEL, Math.min(scroller.clientHeight - 2 * MARGIN - 1, (scroller.clientHeight + deepest * LEVEL) / 2));
  items[0].offset = MARGIN;
  for (const item of shown) {
    item.offset += item.parent?.offset ?? 0;
    [item.x, item.y] = [item.x + item.offset, MARGIN + height - LINE - item.depth * LEVEL];
  }
  return [items[0].extent, height];
}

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
  } else if (judgment.cut) {
    const dots = explained(make("span", "label sign", ["⋮"]), () => [make("div", "", [`Cut short: ${derivation.cut}`])]);
    elements.push(isOutline ? put(dots, x - TOGGLE, labelY) : put(dots, centre, level - 20));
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
  byId("view").textContent = isOutline ? "Tree" : "Outline";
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

/** Unfolds as many levels as fit the window, and the way to where evaluation is stuck.
 * @param {Derivation} opened @returns {void} */
function openDerivation(opened) {
  derivation = opened;
  ruler.font = getComputedStyle(byId("detail")).font || '14px "DejaVu Sans Mono", Menlo, Consolas, monospace';
  items = opened.judgments.map((judgment) => ({
    judgment, parent: undefined, premises: [], depth: 0, size: 1, open: false,
    length: 0, width: 0, x: 0, y: 0, bar: 0, extent: 0, offset: 0,
  }));
  for (const item of items) {
    item.premises = items.slice(...item.judgment.premises);
    for (const premise of item.premises) [premise.parent, premise.depth] = [item, item.depth + 1];
  }
  for (const item of items.toReversed()) if (item.parent) item.parent.size += item.size;
  items[0].open = true;
  for (const item of items.slice(1, ALWAYS_DRAWN)) {
    item.open = item.parent?.open === true && (item.depth + 4) * LEVEL < scroller.clientHeight;
    if (item.open && item.premises.length > 0) item.open = layOut() <= scroller.clientWidth - 2 * MARGIN;
  }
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
