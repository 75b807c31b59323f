// Places the judgments of the proof page, as a tree or an outline, by arithmetic in one flat sheet.
// Nothing nests, so the depth of a derivation does not trouble the browser.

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

const [LINE, LEVEL, ROW, GAP, INDENT, TOGGLE, PILL, MARGIN] = [22, 34, 24, 24, 18, 18, 68, 24];
/** Deeper rows of the outline are indented no further. */
const DEEPEST_INDENT = 32;

const [scroller, sheet] = [byId("scroller"), byId("sheet")];
const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
/** @type {Item[]} */ let items = [];
/** @type {Item[]} Each conclusion before its premises, without what is folded away. */ let shown = [];
let isOutline = false;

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
