// The visitor's user words and checked sentences, and their downloads.
import { call } from "./api.js";
import { $, counted, download, fill, h, slice } from "./dom.js";
import { openFix } from "./fix-dialog.js";
import { changeView, currentDictionary, guarded, on, state, view } from "./state.js";
import { clear, labelled, removeSentence, removeWord, workOf } from "./work.js";

const TRUE_KINDS = ["right", "corrected", "added"];
const SIGNS = { right: "✓", wrong: "✕", corrected: "✎", added: "+" };

const removeButton = (name, onclick) =>
  h("button", { onclick, "aria-label": `Remove ${name}`, "data-key": name }, "Remove");

function wordItem(word) {
  return h(
    "li",
    {},
    h(
      "span",
      { class: "pieces", lang: currentDictionary().language },
      h("b", {}, word.surface),
      h("span", {}, word.reading),
      h("span", { class: "faint" }, word.pos),
      word.cost && h("span", { class: "faint" }, `cost ${word.cost}`),
    ),
    removeButton(word.surface, () => removeWord(word)),
  );
}

function sentenceItem({ text, labels }) {
  const open = () => {
    $("text").value = text;
    changeView({ text, tab: "words" });
    $("tab-words").focus();
  };
  const pieces = labels.map(({ start, end, tag, reading, kind }) =>
    h(
      "span",
      { class: `piece ${kind}`, title: [kind, tag, reading].filter(Boolean).join(" ") },
      `${SIGNS[kind]} ${slice(text, start, end)}`,
    ),
  );
  return h(
    "li",
    {},
    h("span", { class: "pieces", lang: currentDictionary().language }, h("p", {}, text), pieces),
    h("button", { onclick: open, "aria-label": `Open ${text}` }, "Open"),
    removeButton(text, () => removeSentence(text)),
  );
}

function render() {
  if (view.tab !== "work") return;
  const { words, sentences } = workOf();
  const none = (advice) => h("li", { class: "faint" }, `None yet. ${advice}`);
  fill(
    $("user-words"),
    words.length ? words.map(wordItem) : none("Select a span under Words, and press Fix."),
  );
  fill(
    $("checked"),
    sentences.length ? sentences.map(sentenceItem) : none("Mark or correct some tokens."),
  );
  $("save-words").disabled = !words.length;
  $("save-corpus").disabled = !labelled(...TRUE_KINDS).length;
  $("clear-work").disabled = !words.length && !sentences.length;
}

async function saveWords() {
  const response = await call("user-dictionary", {
    dictionary: view.dictionary,
    words: workOf().words,
  });
  download("user-words.csv", "text/csv", [await response.blob()]);
}

/** Asks in several requests, since the work may be longer than one can hold. */
async function saveCorpus() {
  const batches = [[]];
  let size = 0;
  for (const sentence of labelled(...TRUE_KINDS)) {
    size += sentence.text.length;
    if (size > state.info.limits.characters / 5) {
      batches.push([]);
      size = sentence.text.length;
    }
    batches.at(-1).push(sentence);
  }
  const parts = [];
  for (const sentences of batches) {
    const file = await (await call("corpus", { sentences })).text();
    parts.push(parts.length ? file.slice(file.indexOf("\n") + 1) : file); // One header will do.
  }
  download("corrections.txt", "text/plain", parts);
}

$("new-word").onclick = () => openFix();
$("save-words").onclick = guarded(saveWords);
$("save-corpus").onclick = guarded(saveCorpus);
$("clear-work").onclick = () => {
  const { words, sentences } = workOf();
  const what = `${counted(words.length, "word")} and ${counted(sentences.length, "sentence")}`;
  if (confirm(`Delete ${what} for ${currentDictionary().label}?`)) clear();
};
on("view work", render);
