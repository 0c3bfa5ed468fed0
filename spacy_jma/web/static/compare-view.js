// Several analyzers over the same text, lined up by character.
import { latestOnly } from "./api.js";
import { $, classes, fill, h, percent } from "./dom.js";
import { changeView, currentDictionary, on, state, view } from "./state.js";
import { workOf } from "./work.js";

const CHARACTERS_A_PAGE = 1500;
const GROUPS = {
  "spacy-jma": ({ engine }) => engine === "jma",
  Others: ({ engine }) => engine !== "jma",
};
const askComparison = latestOnly("compare");
let comparison, shownWidth;
let characterBudget = CHARACTERS_A_PAGE;

/** Returns the chosen analyzers, the reference first. */
function chosen() {
  const { analyzers } = state.info;
  const kept = (view.compared ?? []).flatMap((label) =>
    analyzers.filter((each) => each.label === label),
  );
  if (kept.length) return kept;
  const own = analyzers.filter(
    ({ engine, dictionary, units, mode }) =>
      engine === "jma" && dictionary === view.dictionary && units === "short" && mode !== "fast",
  );
  const others = [
    analyzers.find((each) => each.dictionary === "ipadic" && !own.includes(each)),
    analyzers.find((each) => each.engine === "mecab" && each.dictionary === view.dictionary),
    analyzers.find((each) => each.engine === "sudachi"),
  ];
  return [...own, ...others.filter(Boolean)];
}

function showContenders(labels) {
  const toggle = (label) =>
    changeView({
      compared: labels.includes(label)
        ? labels.filter((each) => each !== label)
        : [...labels, label],
    });
  const chip = ({ label }) =>
    h(
      "button",
      {
        class: "chip",
        "aria-pressed": labels.includes(label),
        "data-key": label,
        disabled: labels.length === (labels.includes(label) ? 1 : state.info.limits.analyzers),
        onclick: () => toggle(label),
      },
      label,
    );
  fill(
    $("contenders"),
    Object.entries(GROUPS).map(([name, belongs]) => {
      const chips = state.info.analyzers.filter(belongs).map(chip);
      return (
        chips.length > 0 && [
          h("span", { class: "faint" }, name),
          h("div", { class: "controls" }, chips),
        ]
      );
    }),
  );
}

function showAgreement(labels) {
  fill(
    $("agreement"),
    comparison.agreement.map((score, at) =>
      h(
        "tr",
        {},
        h("th", { scope: "row" }, h("span", { class: "number" }, at + 1), score.label),
        h(
          "td",
          {},
          h("button", {
            class: "radio",
            "aria-label": `Score against ${score.label}`,
            "aria-pressed": at === 0,
            "data-key": score.label,
            onclick: () => changeView({ compared: [...new Set([score.label, ...labels])] }),
          }),
        ),
        h("td", { class: "optional" }, score.n_tokens.toLocaleString("en")),
        [score.precision, score.recall, score.f].map((share) =>
          h("td", {}, at ? percent(share, 1) : "–"),
        ),
      ),
    ),
  );
}

/** Cuts a sentence into lines, where all the rows have a boundary if it can. */
function* linesOf(rows, length, nColumns) {
  const isInside = new Uint8Array(length + 1);
  for (const { start, end } of rows.flat()) isInside.fill(1, start + 1, end);
  for (let start = 0, end; start < length; start = end) {
    const nLinesLeft = Math.ceil((length - start) / nColumns);
    const even = Math.ceil((length - start) / nLinesLeft) + 2; // so that no last line is a stub
    const limit = Math.min(start + Math.min(nColumns, even), length);
    const shared = isInside.lastIndexOf(0, limit);
    end = shared > start ? shared : limit;
    yield [start, end];
  }
}

function cell(piece, characters, row, start, end) {
  const [from, to] = [Math.max(piece.start, start), Math.min(piece.end, end)];
  const levels = piece.tag.split("-");
  const note =
    {
      reading: piece.reading,
      tag: levels.findLast((level) => level !== "一般"),
    }[piece.differs] ?? levels[0];
  return h(
    "span",
    {
      class: classes({
        cell: true,
        [piece.differs]: piece.differs,
        "goes-on": to < piece.end,
        "went-on": from > piece.start,
      }),
      title: [piece.surface, piece.tag, piece.reading].filter(Boolean).join(" "),
      style: { gridRow: row + 1, gridColumn: `${from - start + 2} / ${to - start + 2}` },
    },
    h(
      "span",
      { class: "letters" },
      characters.slice(from, to).map((each) => h("span", {}, each)),
    ),
    h("small", {}, note),
  );
}

function alignedSentence({ text, rows }, nColumns) {
  const characters = [...text];
  const lines = [...linesOf(rows, characters.length, nColumns)].map(([start, end]) =>
    h(
      "div",
      { class: "line", lang: currentDictionary().language },
      rows.map((pieces, row) => [
        h(
          "span",
          { class: "name", lang: "en", style: { gridRow: row + 1 } },
          h("span", { class: "number" }, row + 1),
          h("span", { class: "optional" }, comparison.agreement[row].label),
        ),
        pieces
          .filter((piece) => piece.start < end && piece.end > start)
          .map((piece) => cell(piece, characters, row, start, end)),
      ]),
    ),
  );
  return h("div", { class: "aligned-sentence" }, lines);
}

function showAligned() {
  shownWidth = $("aligned").clientWidth;
  if (!comparison || !shownWidth) return;
  const pixels = (name) => parseFloat(getComputedStyle($("aligned")).getPropertyValue(name));
  const nColumns = Math.max(1, Math.floor((shownWidth - pixels("--name")) / pixels("--column")));
  const wanted = comparison.sentences.filter(
    ({ rows }) => !$("only-differences").checked || rows.flat().some(({ differs }) => differs),
  );
  let nCharacters = 0;
  const shown = wanted.filter(
    ({ text }) => (nCharacters += text.length) - text.length < characterBudget,
  );
  fill(
    $("aligned"),
    shown.map((sentence) => alignedSentence(sentence, nColumns)),
    !shown.length && h("p", { class: "faint" }, "They agree on every token."),
  );
  $("more-aligned").hidden = shown.length === wanted.length;
}

async function render() {
  if (view.tab !== "compare" || !state.sentences.length) return;
  const labels = chosen().map(({ label }) => label);
  showContenders(labels);
  const analyzers = chosen().map(({ engine, dictionary, mode, units }) => ({
    engine,
    dictionary,
    mode,
    units,
    words: engine === "jma" ? workOf(dictionary).words : [],
  }));
  const answer = await askComparison({
    text: view.text,
    split_sentences: view.splitSentences,
    analyzers,
  });
  if (!answer) return;
  comparison = answer;
  showAgreement(labels);
  showAligned();
}

$("only-differences").onchange = showAligned;
$("more-aligned").onclick = () => {
  characterBudget += CHARACTERS_A_PAGE;
  showAligned();
};
addEventListener("resize", () => $("aligned").clientWidth !== shownWidth && showAligned());
on("view analysis", render);
