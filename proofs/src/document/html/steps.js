// The page of reductions. It shows one position at a time, so their number does not matter.

/**
 * @typedef {object} Step
 * @property {string} rule
 * @property {string[]} via The outermost congruences.
 * @property {number} deeper How many more there are.
 * @property {[string, string][]} changes Places and their new contents. In a memory, the first is the redex.
 * @property {string[]} effects
 */
/**
 * @typedef {object} Reduction
 * @property {[string, string, string][]} terms Each before, in and after its redex. A memory has only the first.
 * @property {Step[]} steps
 * @property {boolean} memory
 * @property {Record<string, Statement>} rules
 * @property {string} ending The value, or why there is none.
 * @property {boolean} halted
 * @property {string | null} cut
 */

const [HISTORY, MOST_PLACES] = [5, 300];
const slider = /** @type {HTMLInputElement} */ (byId("slider"));
/** @type {Reduction} */ let reduction;
let position = 0;

/** @param {string} name @returns {HTMLElement} */
function ruleName(name) {
  const element = explained(make("span", "rule", [name]), () => stated(name, reduction.rules[name]));
  element.tabIndex = 0;
  return element;
}

/** @param {[string, string, string]} term @returns {(Node | string)[]} */
const marked = ([before, redex, after]) => (redex ? [before, make("mark", "", [redex]), after] : [before, after]);

/** The store after `count` steps. @param {number} count @returns {Map<string, string>} */
function storeAfter(count) {
  const { memory, steps, terms } = reduction;
  /** @type {Map<string, string>} */
  const store = new Map(memory ? [[steps[0].changes[0][0], terms[0].join("")]] : []);
  for (const step of steps.slice(0, count)) for (const [place, contents] of step.changes) store.set(place, contents);
  return store;
}

/** @param {Step | undefined} step @returns {(Node | string)[]} */
function coming(step) {
  const { halted, ending, cut } = reduction;
  if (!step) {
    const lead = cut ? "After the steps that are not shown: " : halted ? "No more steps: " : "The result: ";
    return [lead, make("span", halted ? "code wrong" : "code", [ending])];
  }
  const via = step.via.flatMap((name, i) => [i ? ", " : " in ", ruleName(name)]);
  const effects = step.effects.flatMap((effect) => ["; ", make("span", "code", [effect])]);
  return ["Next: ", ruleName(step.rule), ...via, step.deeper ? ` and ${step.deeper} more` : "", ...effects];
}

/** @param {number} at @returns {HTMLElement} */
function past(at) {
  const { memory, steps, terms } = reduction;
  const { rule, changes, effects } = steps[at];
  const text = memory ? [`${changes[0][0]} becomes ${changes[0][1]}`] : marked(terms[at]);
  const row = make("li", "", [make("span", "", [...text, ...effects.map((effect) => `    ${effect}`)]), ruleName(rule)]);
  row.onclick = () => go(at);
  return row;
}

/** @param {Map<string, string>} store @param {string | undefined} redex @returns {void} */
function showStore(store, redex) {
  const changed = new Set(reduction.steps[position - 1]?.changes.map(([place]) => place));
  const places = [...store].filter(([place], i) => i >= store.size - MOST_PLACES || place === redex || changed.has(place));
  const rows = places.map(([place, contents]) =>
    make("tr", `${place === redex ? "redex" : ""} ${changed.has(place) ? "changed" : ""}`, [make("td", "", [place]), make("td", "", [contents])]));
  const some = places.length < store.size ? `: the latest ${places.length} of ${store.size} places; --format text has them all` : "";
  byId("store").replaceChildren(make("caption", "", [`${reduction.memory ? "Memory" : "Store"}${some}`]), ...rows);
  byId("store").hidden = store.size === 0;
}

/** @param {number} wanted @returns {void} */
function go(wanted) {
  const { memory, steps, terms } = reduction;
  position = Math.max(0, Math.min(wanted, steps.length));
  const [step, store, term] = [steps.at(position), storeAfter(position), byId("term")];
  const cell = memory ? (step ?? steps[0]).changes[0][0] : undefined;
  const contents = cell ? (store.get(cell) ?? "") : "";
  term.replaceChildren(...marked(!cell ? terms[position] : step ? [`${cell}: `, contents, ""] : [`${cell}: `, "", contents]));
  term.scrollTop = (term.querySelector("mark")?.offsetTop ?? 0) - 56;
  byId("coming").replaceChildren(...coming(step));
  const from = Math.max(0, position - HISTORY);
  byId("history").replaceChildren(...steps.slice(from, position).map((_, i) => past(from + i)));
  showStore(store, step && cell);
  slider.value = String(position);
  byId("position").textContent = `${position} of ${steps.length}`;
  for (const id of ["first", "back"]) byId(id).ariaDisabled = String(position === 0);
  for (const id of ["next", "last"]) byId(id).ariaDisabled = String(!step);
}

/** @type {[string, string[], () => void][]} */
const moves = [
  ["first", ["Home"], () => go(0)],
  ["back", ["ArrowLeft", "b"], () => go(position - 1)],
  ["next", ["ArrowRight", "n", " "], () => go(position + 1)],
  ["last", ["End"], () => go(Infinity)],
];
for (const [id, names, action] of moves) {
  byId(id).onclick = action;
  for (const name of names) keys.set(name, action);
}
keys.set("r", () => {
  const rule = reduction.steps.at(position)?.rule;
  if (rule) showTip(byId("coming"), stated(rule, reduction.rules[rule]));
});
slider.oninput = () => go(slider.valueAsNumber);
offer((/** @type {Reduction} */ opened) => {
  reduction = opened;
  slider.max = String(opened.steps.length);
  go(0);
});
