// The text as tokens with furigana, where the visitor selects and marks.
import { $, classes, fill, h, percent, slice } from "./dom.js";
import { openFix } from "./fix-dialog.js";
import {
  currentDictionary,
  currentSentence,
  on,
  overlaps,
  selectCharacters,
  selectedTokens,
  selectTokens,
  state,
} from "./state.js";
import { isDoubtful, isOwn, withFurigana } from "./token-parts.js";
import { labelsOf, markOf, toggleMark } from "./work.js";

const TOKENS_A_PAGE = 1500;
const box = $("sentences");
const shownLabels = [];
let tokenBudget = TOKENS_A_PAGE;

function tokenElement(token, labels, sentence, index) {
  const mark = markOf(labels, token);
  const doubtful = isDoubtful(token);
  const words = [token.surface, token.reading, token.tag, doubtful && "doubtful", mark];
  return h(
    "span",
    {
      id: `token-${sentence}-${index}`,
      role: "option",
      class: classes({
        token: true,
        doubtful,
        own: isOwn(token),
        [mark]: mark,
        heteronym: token.readings.length,
      }),
      title: `${token.tag}, ${percent(token.confidence)}`,
      "aria-label": words.filter(Boolean).join(", "),
      "aria-selected": false,
      "data-sentence": sentence,
      "data-index": index,
    },
    withFurigana(token),
  );
}

function sentenceElement(at) {
  const { text, tokens } = state.sentences[at];
  const labels = labelsOf(text);
  shownLabels[at] = JSON.stringify(labels);
  const attributes = { role: "group", "aria-label": `Sentence ${at + 1}` };
  return h(
    "p",
    attributes,
    tokens.map((token, index) => tokenElement(token, labels, at, index)),
  );
}

function renderChangedMarks() {
  for (const [at, line] of [...box.children].entries()) {
    const labels = JSON.stringify(labelsOf(state.sentences[at].text));
    if (labels !== shownLabels[at]) line.replaceWith(sentenceElement(at));
  }
}

function render() {
  const shown = [];
  let nTokens = 0;
  for (const [at, { tokens }] of state.sentences.entries()) {
    if (nTokens >= tokenBudget && at > state.selection.sentence) break;
    nTokens += tokens.length;
    shown.push(sentenceElement(at));
  }
  box.lang = currentDictionary().language;
  box.classList.toggle("several", state.sentences.length > 1);
  fill(box, shown);
  $("more-sentences").hidden = shown.length === state.sentences.length;
}

function showSelection() {
  const { sentence, start, end, cursor } = state.selection;
  if (!currentSentence()) return;
  if (!box.children[sentence]) showMore();
  for (const element of box.querySelectorAll("[aria-selected=true]")) element.ariaSelected = false;
  box.querySelector(".current")?.classList.remove("current");
  const line = box.children[sentence];
  line.classList.add("current");
  currentSentence().tokens.forEach((token, index) => {
    if (overlaps(token, state.selection)) line.children[index].ariaSelected = true;
  });
  box.setAttribute("aria-activedescendant", `token-${sentence}-${cursor}`);
  fill(
    $("open-fix"),
    "Fix ",
    h("b", { lang: box.lang }, slice(currentSentence().text, start, end)),
  );
}

function showMore() {
  tokenBudget += TOKENS_A_PAGE;
  render();
}

function move(step, extend) {
  const { sentence, anchor, cursor } = state.selection;
  const neighbour = state.sentences[sentence + step];
  if (currentSentence().tokens[cursor + step]) {
    selectTokens(sentence, extend ? anchor : cursor + step, cursor + step);
  } else if (neighbour && !extend) {
    selectTokens(sentence + step, step > 0 ? 0 : neighbour.tokens.length - 1);
  }
}

function jump(sentence, index) {
  if (state.sentences[sentence]) selectTokens(sentence, index);
}

function mark(kind) {
  toggleMark(currentSentence().text, selectedTokens(), kind);
  const { sentence, anchor, cursor } = state.selection;
  selectTokens(sentence, Math.max(anchor, cursor));
  move(1, false);
}

function fixSelection() {
  openFix(currentSentence(), state.selection);
}

box.onkeydown = (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const { sentence, anchor } = state.selection;
  const last = currentSentence().tokens.length - 1;
  const action = {
    arrowleft: () => move(-1, event.shiftKey),
    arrowright: () => move(1, event.shiftKey),
    arrowup: () => jump(sentence - 1, 0),
    arrowdown: () => jump(sentence + 1, 0),
    home: () => selectTokens(sentence, event.shiftKey ? anchor : 0, 0),
    end: () => selectTokens(sentence, event.shiftKey ? anchor : last, last),
    r: () => mark("right"),
    w: () => mark("wrong"),
    enter: fixSelection,
  }[event.key.toLowerCase()];
  if (!action) return;
  event.preventDefault();
  action();
  $(box.getAttribute("aria-activedescendant")).scrollIntoView({ block: "nearest" });
};

/** Returns the characters that the mouse has swept, within their first sentence. */
function sweptSpan() {
  const selection = getSelection();
  if (selection.isCollapsed) return null;
  const range = selection.getRangeAt(0);
  let span = null;
  for (const run of box.querySelectorAll("[data-start]")) {
    const node = run.firstChild;
    if (!range.intersectsNode(node)) continue;
    const from = node === range.startContainer ? range.startOffset : 0;
    const to = node === range.endContainer ? range.endOffset : node.length;
    const sentence = Number(run.closest(".token").dataset.sentence);
    const offsetOf = (units) => Number(run.dataset.start) + [...node.data.slice(0, units)].length;
    if (from < to) span ??= { sentence, start: offsetOf(from) };
    if (from < to && span.sentence === sentence) span.end = offsetOf(to);
  }
  return span;
}

box.onclick = (event) => {
  const { sentence, index } = event.target.closest(".token")?.dataset ?? {};
  const swept = event.shiftKey || event.detail > 1 ? null : sweptSpan();
  if (swept) return selectCharacters(swept.sentence, swept.start, swept.end);
  if (index === undefined) return;
  getSelection().removeAllRanges();
  const extend = event.shiftKey && Number(sentence) === state.selection.sentence;
  selectTokens(Number(sentence), extend ? state.selection.anchor : Number(index), Number(index));
};
box.ondblclick = (event) => event.target.closest(".token") && fixSelection();
$("mark-right").onclick = () => mark("right");
$("mark-wrong").onclick = () => mark("wrong");
$("open-fix").onclick = fixSelection;
$("more-sentences").onclick = () => {
  showMore();
  showSelection();
};

on("analysis", render);
on("work", renderChangedMarks);
on("selection work", showSelection);
