// The visitor's user words and labels, for each dictionary. docs/formats.md describes the format.
import { showMessage } from "./dom.js";
import { currentUnits, emit, overlaps, view } from "./state.js";
import { load, save } from "./storage.js";

const KEY = "jma.work";
let saved = load(KEY);

addEventListener("storage", ({ key }) => {
  if (key !== KEY && key !== null) return;
  saved = load(KEY);
  emit("work");
});

export const workOf = (dictionary = view.dictionary) =>
  saved.dictionaries?.[dictionary] ?? { words: [], sentences: [] };

function change(edit) {
  saved = load(KEY); // Another tab may have changed it.
  const work = workOf();
  edit(work);
  work.sentences = work.sentences.filter(({ labels }) => labels.length);
  saved.dictionaries = { ...saved.dictionaries, [view.dictionary]: work };
  save(KEY, saved);
  emit("work");
}

/** The part of a request that chooses the analyzer. */
export const analyzerChoice = () => ({
  dictionary: view.dictionary,
  mode: view.mode,
  words: workOf().words,
});

const spanOf = ({ start, end, tag, reading }) => ({ start, end, tag, reading });
export const isSameToken = (one, other) =>
  one.start === other.start &&
  one.end === other.end &&
  one.tag === other.tag &&
  one.reading === other.reading;
const isSameWord = (one, other) => one.surface === other.surface && one.pos === other.pos;

export const labelsOf = (text) =>
  workOf().sentences.find((each) => each.text === text)?.labels ?? [];

/** Returns "right", "wrong" or undefined. */
export function markOf(labels, token) {
  const kind = !token.is_corrected && labels.find((label) => isSameToken(label, token))?.kind;
  return kind === "right" || kind === "wrong" ? kind : undefined;
}

/** Returns the sentences that have labels of these kinds, as the API takes them. */
export function labelled(...kinds) {
  return workOf()
    .sentences.map(({ text, labels }) => ({
      text,
      words: labels.filter(({ kind }) => kinds.includes(kind)).map(spanOf),
    }))
    .filter(({ words }) => words.length);
}

function putLabels(work, text, tokens, kind) {
  let sentence = work.sentences.find((each) => each.text === text);
  if (!sentence) work.sentences.push((sentence = { text, labels: [] }));
  for (const token of tokens) {
    // Only one of two overlapping words can be true, but both can be wrong.
    const clashes = (label) =>
      isSameToken(label, token) ||
      (kind && kind !== "wrong" && label.kind !== "wrong" && overlaps(label, token));
    sentence.labels = sentence.labels.filter((label) => !clashes(label));
    if (kind) sentence.labels.push({ ...spanOf(token), kind });
  }
  sentence.labels.sort((one, other) => one.start - other.start);
}

/** `kind` is "right", "wrong", "corrected", or null to take the label away. */
export function label(text, tokens, kind) {
  // Labels become a corpus for the search's model, which would learn long units as words.
  if (kind && currentUnits() !== "short") {
    return showMessage("error", "Marks and corrections are made on short units. Choose them above.");
  }
  change((work) => putLabels(work, text, tokens, kind));
}

/** Gives the tokens a mark, or takes it away if they all have it. */
export function toggleMark(text, tokens, kind) {
  const [labels, own] = [labelsOf(text), tokens.filter((token) => !token.is_corrected)];
  label(text, own, own.every((token) => markOf(labels, token) === kind) ? null : kind);
}

export function uncorrect(text, token) {
  const corrections = labelsOf(text).filter(({ kind }) => kind === "corrected");
  label(
    text,
    corrections.filter((each) => overlaps(each, token)),
    null,
  );
}

export const otherWords = (word) => workOf().words.filter((each) => !isSameWord(each, word));

/** `place` is where the word was selected, if it was. */
export function addWord(word, place) {
  change((work) => {
    work.words = [...otherWords(word), word];
    if (place)
      putLabels(work, place.text, [{ ...place, tag: word.pos, reading: word.reading }], "added");
  });
}

export function removeWord(word) {
  change((work) => {
    work.words = otherWords(word);
    for (const sentence of work.sentences) {
      const characters = [...sentence.text];
      sentence.labels = sentence.labels.filter(
        ({ kind, start, end, tag }) =>
          kind !== "added" ||
          !isSameWord(word, { surface: characters.slice(start, end).join(""), pos: tag }),
      );
    }
  });
}

export function removeSentence(text) {
  change((work) => (work.sentences = work.sentences.filter((each) => each.text !== text)));
}

export const clear = () => change((work) => Object.assign(work, { words: [], sentences: [] }));
