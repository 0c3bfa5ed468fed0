// What the page shows, and the events that say when it changes.
import { showMessage } from "./dom.js";
import { load, save } from "./storage.js";

const KEY = "jma.view";

/** The settings that a reload keeps. */
export const view = {
  text: "",
  dictionary: null,
  mode: "accurate",
  units: "short",
  splitSentences: true,
  tab: "words",
  compared: null, // labels, the reference first
  ...load(KEY),
};

export const state = {
  info: null,
  sentences: [],
  // In characters of one sentence. A selection grows from `anchor`, and `cursor` is its moving token.
  selection: { sentence: 0, start: 0, end: 0, anchor: 0, cursor: 0 },
};

const listeners = { view: [], work: [], analysis: [], selection: [] };

export function on(events, listener) {
  for (const event of events.split(" ")) listeners[event].push(guarded(listener));
}

export function emit(event) {
  for (const listener of listeners[event]) listener();
}

/** Wraps an action so that its failure is shown. */
export function guarded(action) {
  return async (...values) => {
    try {
      await action(...values);
    } catch (error) {
      showMessage("error", error.message);
    }
  };
}

export function changeView(changes) {
  Object.assign(view, changes);
  // A text too long to analyse must not crowd the visitor's work out of the storage.
  const fits = view.text.length <= 2 * state.info.limits.characters;
  save(KEY, fits ? view : { ...view, text: "" });
  emit("view");
}

export const currentDictionary = () =>
  state.info.dictionaries.find(({ name }) => name === view.dictionary);
/** The lattice is always one of short units. */
export const currentUnits = () =>
  view.tab !== "lattice" && currentDictionary().units.includes(view.units) ? view.units : "short";
export const currentSentence = () => state.sentences[state.selection.sentence];
export const overlaps = (one, other) => one.start < other.end && other.start < one.end;
export const selectedTokens = () =>
  currentSentence().tokens.filter((token) => overlaps(token, state.selection));

export function selectTokens(sentence, anchor, cursor = anchor) {
  const { tokens } = state.sentences[sentence];
  const { start } = tokens[Math.min(anchor, cursor)];
  const { end } = tokens[Math.max(anchor, cursor)];
  state.selection = { sentence, start, end, anchor, cursor };
  emit("selection");
}

export function selectCharacters(sentence, start, end) {
  const { tokens } = state.sentences[sentence];
  const anchor = tokens.findIndex((token) => overlaps(token, { start, end }));
  const cursor = tokens.findLastIndex((token) => overlaps(token, { start, end }));
  if (anchor < 0) return selectTokens(sentence, 0);
  state.selection = { sentence, start, end, anchor, cursor };
  emit("selection");
}
