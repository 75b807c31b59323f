// The data of the proof page, a judgment as elements, and the tips for its names and its rule.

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

const MOST_BINDINGS = 200;
/** @type {Derivation} */ let derivation;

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
    if (at < 0) {
      // Unless it is the empty store, this is a name that was cut from the legend.
      if (/\p{N}/u.test(plain(entry))) yield ["…", [`more in ${plain(entry)}, which was cut short`]];
      continue;
    }
    const piece = String(entry[at]);
    // The arrow stands apart from a name that has one of its own.
    const arrow = piece.includes(` ${maps} `) ? ` ${maps} ` : maps;
    const sign = piece.indexOf(arrow);
    yield [plain(entry.slice(0, at)) + piece.slice(0, sign), [piece.slice(sign + arrow.length), ...entry.slice(at + 1)]];
  }
}

/** What a name stands for, or what an environment or a store holds.
 * @param {Linked} text @returns {Node[]} */
function meaning(text) {
  const [title, [only]] = [plain(text), text];
  const definition = typeof only === "number" && text.length === 1 ? derivation.legend[only].text : null;
  // Only bindings `x↦v` are listed. A typing context is shown as it is written.
  const whole = plain(definition ?? text);
  const isContext = !derivation.signs.yields || (whole.includes(":") && !whole.includes(derivation.signs.maps));
  if (isContext || (definition && /^[⟨<]/.test(title))) {
    return [make("div", "code", definition ? [`${title} = `, ...linked(definition)] : linked(text))];
  }
  const isStore = definition && title.startsWith(derivation.signs.store);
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
  const kind = `${isStore ? "store" : "environment"}${definition ? ` ${title}` : ""}`;
  return [make("p", "", [rows.length ? `The ${kind}${note}` : `The ${kind} is empty`]), make("table", "code", rows)];
}

/** @param {Judgment} judgment @returns {[string, Linked][]} Each part's class and text. */
function parts({ env, term, value, stores }) {
  const { turnstile, yields } = derivation.signs;
  /** @type {(i: number) => [string, Linked][]} */
  const store = (i) => (stores ? [["sign", [" | "]], ["store", stores[i]]] : []);
  /** @type {[string, Linked][]} */
  const context = env ? [["env", env], ["sign", [`${env.length ? " " : ""}${turnstile} `]]] : [];
  return [...context, ["term", term], ...store(0), ["yields", [` ${yields} `]], ["value", value], ...store(1)];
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
