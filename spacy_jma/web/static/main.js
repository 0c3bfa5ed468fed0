// The input, the tabs and the running precision.
import { call, latestOnly } from "./api.js";
import "./compare-view.js";
import { $, counted, fill, h, percent, showMessage, slice } from "./dom.js";
import "./lattice-view.js";
import "./reader-view.js";
import {
  changeView,
  currentDictionary,
  currentUnits,
  emit,
  guarded,
  on,
  selectCharacters,
  state,
  view,
} from "./state.js";
import "./words-view.js";
import "./work-view.js";
import { analyzerChoice, labelled, labelsOf, markOf, workOf } from "./work.js";

const TABS = ["words", "lattice", "compare", "work"];
const TYPING_PAUSE_MS = 200;
const EXAMPLES = [
  "外国人参政権について話し合った。",
  "生物は冷蔵庫で保存してください。",
  "すもももももももものうち",
  "駅前で麩菓子とぴえん丸を買った。",
];

const askAnalysis = latestOnly("analyze");
let shownAnalysis;

async function analyse() {
  const corrections = labelled("corrected").filter(({ text }) => view.text.includes(text));
  const request = { text: view.text, split_sentences: view.splitSentences, corrections };
  try {
    const analysis = await askAnalysis({ ...analyzerChoice(), ...request, units: currentUnits() });
    if (!analysis) return;
    showMessage("error", null);
    if (analysis !== shownAnalysis) show(analysis);
  } catch (error) {
    show({ sentences: [], warnings: [] });
    throw error;
  }
}

function show(analysis) {
  shownAnalysis = analysis;
  state.sentences = analysis.sentences.filter(({ tokens }) => tokens.length);
  const nTokens = state.sentences.reduce((sum, { tokens }) => sum + tokens.length, 0);
  $("count").textContent = nTokens
    ? `${counted(state.sentences.length, "sentence")}, ${counted(nTokens, "token")}`
    : "";
  $("notice").textContent = [...analysis.warnings, ...beatenWords()].join(" ");
  const { sentence, start } = state.selection;
  const kept = sentence < state.sentences.length ? sentence : 0;
  state.selection.sentence = kept;
  emit("analysis");
  if (nTokens) {
    const token = state.sentences[kept].tokens.find(({ end }) => end > start);
    selectCharacters(kept, token?.start ?? 0, token?.end ?? 0);
  }
}

/** A user word competes with the dictionary's, and can lose in another mode than it was added in. */
function beatenWords() {
  if (currentUnits() !== "short") return [];
  return state.sentences.flatMap(({ text, tokens }) =>
    labelsOf(text)
      .filter(
        ({ kind, start, end }) =>
          kind === "added" && !tokens.some((token) => token.start === start && token.end === end),
      )
      .map(
        ({ start, end }) =>
          `${slice(text, start, end)} is a user word, but another cut wins here. The lattice shows why, and “Correct here only” overrules it.`,
      ),
  );
}

function showTab() {
  const hasTokens = state.sentences.length > 0;
  for (const tab of TABS) {
    $(`tab-${tab}`).setAttribute("aria-selected", tab === view.tab);
    $(`tab-${tab}`).tabIndex = tab === view.tab ? 0 : -1;
    $(tab).hidden = tab !== view.tab || !(hasTokens || tab === "work");
  }
  $("reader").hidden = $("words").hidden && $("lattice").hidden;
  $("empty").hidden = view.tab === "work" || view.text.trim() !== "";
}

function showUnits() {
  const { units } = currentDictionary();
  if ($("units").length !== units.length) {
    fill(
      $("units"),
      units.map((name) => h("option", {}, name)),
    );
  }
  $("units").value = currentUnits();
  $("units").disabled = units.length === 1 || view.tab === "lattice";
}

function showPrecision() {
  const here = state.sentences.flatMap(({ text, tokens }) => {
    const labels = labelsOf(text);
    return labels.length ? tokens.map((token) => markOf(labels, token)) : [];
  });
  const all = workOf().sentences.flatMap(({ labels }) => labels.map(({ kind }) => kind));
  const figures = Object.entries({ "Precision here": here, "All marks": all }).map(
    ([name, marks]) => {
      const nRight = marks.filter((mark) => mark === "right").length;
      const n = nRight + marks.filter((mark) => mark === "wrong").length;
      return (
        n > 0 && h("span", {}, `${name} `, h("b", {}, percent(nRight / n, 1)), ` (${nRight}/${n})`)
      );
    },
  );
  fill($("precision"), figures.some(Boolean) ? figures : "Mark tokens to see the precision");
}

function setText(text) {
  $("text").value = text;
  state.selection = { sentence: 0, start: 0 };
  changeView({ text });
}

function listen() {
  let timer;
  const takeText = () => changeView({ text: $("text").value });
  const awaitPause = (event) => {
    clearTimeout(timer);
    if (!event.isComposing) timer = setTimeout(takeText, TYPING_PAUSE_MS);
  };
  $("text").addEventListener("input", awaitPause);
  $("text").addEventListener("compositionend", awaitPause);
  $("text").addEventListener("change", takeText);
  addEventListener("pagehide", () => $("text").value !== view.text && takeText());
  $("dictionary").onchange = ({ target }) => changeView({ dictionary: target.value });
  $("mode").onchange = ({ target }) => changeView({ mode: target.value });
  $("units").onchange = ({ target }) => changeView({ units: target.value });
  $("split").onchange = ({ target }) => changeView({ splitSentences: target.checked });
  for (const tab of TABS) $(`tab-${tab}`).onclick = () => changeView({ tab });
  $("tabs").onkeydown = (event) => {
    const at = TABS.indexOf(view.tab);
    const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % TABS.length, Home: 0, End: -1 }[
      event.key
    ];
    if (to === undefined || event.altKey) return;
    event.preventDefault();
    changeView({ tab: TABS.at(to) });
    $(`tab-${view.tab}`).focus();
  };
  on("view work", analyse);
  on("view", showUnits);
  on("view analysis", showTab);
  on("work analysis", showPrecision);
}

async function start() {
  const { dictionaries } = (state.info = await (await call("info")).json());
  if (!currentDictionary()) view.dictionary = dictionaries[0].name;
  fill(
    $("dictionary"),
    dictionaries.map(({ name, label }) => h("option", { value: name }, label)),
  );
  fill(
    $("examples"),
    EXAMPLES.map((text) =>
      h(
        "button",
        {
          onclick: () => {
            setText(text);
            $("text").focus();
          },
        },
        text,
      ),
    ),
  );
  $("dictionary").value = view.dictionary;
  $("mode").value = view.mode;
  $("split").checked = view.splitSentences;
  listen();
  setText($("text").value || view.text);
}

guarded(start)();
