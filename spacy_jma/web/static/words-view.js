// The table of the current sentence's tokens.
import { $, classes, fill, h, percent } from "./dom.js";
import { currentDictionary, currentSentence, on, overlaps, selectTokens, state } from "./state.js";
import { hasDoubtfulCut, isDoubtful, meter } from "./token-parts.js";
import { label, labelsOf, markOf, toggleMark, uncorrect } from "./work.js";

let shownSentence;

function readings(text, token) {
  const share = ({ probability: p }) => p >= 0.005 && p < 0.995 && h("small", {}, percent(p));
  const chosen = token.readings.find(({ reading }) => reading === token.reading);
  const others = token.readings.filter((each) => each !== chosen);
  return [
    h("span", { class: "chosen" }, token.reading, chosen && !token.is_corrected && share(chosen)),
    others.map((other) =>
      h(
        "button",
        {
          class: "chip",
          title: `Correct the reading to ${other.reading} (${other.norm})`,
          "data-key": `reading-${token.start}`,
          onclick: () => label(text, [{ ...token, reading: other.reading }], "corrected"),
        },
        other.reading,
        share(other),
      ),
    ),
  ];
}

function markButtons(text, token, mark) {
  if (token.is_corrected) {
    const onclick = () => uncorrect(text, token);
    return h("button", { onclick, "data-key": `right-${token.start}` }, "Undo");
  }
  return Object.entries({ right: "✓", wrong: "✕" }).map(([kind, sign]) =>
    h(
      "button",
      {
        class: kind,
        "aria-label": `${token.surface} is ${kind}`,
        "aria-pressed": mark === kind,
        "data-key": `${kind}-${token.start}`,
        onclick: () => toggleMark(text, [token], kind),
      },
      sign,
    ),
  );
}

function row(text, token, index, labels) {
  const { language: lang } = currentDictionary();
  const origin = classes({
    unknown: token.is_unknown && !token.is_corrected,
    user: token.is_user,
    corrected: token.is_corrected,
  });
  const inflection = [token.inflection_type, token.inflection_form].filter(Boolean).join(" ");
  const onclick = () => selectTokens(state.selection.sentence, index);
  return h(
    "tr",
    { class: classes({ doubtful: isDoubtful(token) }), onclick },
    h(
      "th",
      { class: "surface", scope: "row" },
      h("span", { lang }, token.surface),
      origin && h("span", { class: `badge ${origin}` }, origin),
    ),
    h("td", { class: "readings", lang }, readings(text, token)),
    h("td", { class: "tag", lang }, token.tag, " ", inflection && h("small", {}, inflection)),
    h("td", { class: "code" }, h("code", {}, token.pos_code)),
    h("td", { class: "lexeme", lang }, token.norm),
    h("td", { class: "goshu", lang }, token.goshu),
    h(
      "td",
      { class: classes({ confidence: true, low: hasDoubtfulCut(token) }) },
      !token.is_corrected && meter(token.confidence),
    ),
    h("td", { class: "marks" }, markButtons(text, token, markOf(labels, token))),
  );
}

function render() {
  shownSentence = currentSentence();
  const { text, tokens = [] } = shownSentence ?? {};
  const labels = labelsOf(text);
  fill(
    $("token-rows"),
    tokens.map((token, index) => row(text, token, index, labels)),
  );
}

function showSelection() {
  if (shownSentence !== currentSentence()) render();
  shownSentence?.tokens.forEach((token, index) =>
    $("token-rows").children[index].classList.toggle("selected", overlaps(token, state.selection)),
  );
}

on("work", render);
on("selection work", showSelection);
