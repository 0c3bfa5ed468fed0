// The dialog that makes a span a user word, or corrects it in one sentence.
import { call } from "./api.js";
import { $, fill, h, showMessage, slice } from "./dom.js";
import { currentDictionary, overlaps, state } from "./state.js";
import { addWord, analyzerChoice, label, otherWords } from "./work.js";

const CONTEXT_CHARACTERS = 5;
const READING = /^[ァ-ヾ가-힣\p{P}\s]*$/u;
let sentence, span;

/** With no arguments, it asks for a word that is in no sentence. */
export function openFix(inSentence, selection) {
  sentence = inSentence;
  span = sentence && { start: selection.start, end: selection.end };
  $("fix-title").textContent = sentence ? "Make this one word" : "Add a user word";
  $("fix-span").hidden = $("fix-here").hidden = !sentence;
  $("fix-form").reset();
  showMessage("fix-error", null);
  if (sentence) showSpan();
  else showTags(null);
  $("fix").showModal();
  $(sentence ? "fix-tag" : "fix-surface").focus();
}

function showTags(wanted) {
  const { tags } = currentDictionary();
  const options = tags.map(({ tag, code }) => h("option", { value: tag }, `${tag} (${code})`));
  const isListed = tags.some(({ tag }) => tag === wanted);
  fill(
    $("fix-tag"),
    h("option", { value: "" }, "Let the analyzer choose"),
    wanted && !isListed && h("option", {}, wanted),
    options,
  );
  $("fix-tag").value = wanted ?? "";
}

const spanText = () => slice(sentence.text, span.start, span.end);

/** Shows the span, with a guess at its tag and reading from the tokens that it covers. */
function showSpan() {
  const { text, tokens } = sentence;
  fill(
    $("fix-context"),
    slice(text, Math.max(0, span.start - CONTEXT_CHARACTERS), span.start),
    h("mark", {}, spanText()),
    slice(text, span.end, span.end + CONTEXT_CHARACTERS),
  );
  const covered = tokens.filter((token) => overlaps(token, span));
  const isWhole = covered[0]?.start === span.start && covered.at(-1).end === span.end;
  const isKana = /^[ぁ-ゖァ-ヺー]+$/.test(spanText());
  const readings = covered.map(({ reading }) => reading);
  const noun = covered.findLast(({ tag }) => tag.startsWith("名詞") || tag.startsWith("NN"));
  $("fix-surface").value = spanText();
  $("fix-reading").value = isKana
    ? toKatakana(spanText())
    : isWhole && readings.every(Boolean)
      ? readings.join("")
      : "";
  showTags((covered.length === 1 ? covered[0] : noun)?.tag);
}

function toKatakana(text) {
  return text
    .normalize("NFKC")
    .trim()
    .replace(/[ぁ-ゖゝゞ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) + 0x60));
}

const values = () => ({
  tag: $("fix-tag").value || null,
  reading: toKatakana($("fix-reading").value) || null,
});

/** `change` has the server try it out before it is kept, so that saved work always loads. */
async function attempt(change) {
  try {
    if (!READING.test(values().reading ?? "")) throw new Error("Write the reading in kana.");
    await change();
    if (sentence) state.selection.start = span.start;
    $("fix").close();
  } catch (error) {
    const cause = error.message.replace(/^User word \d+: (.)/, (_, first) => first.toUpperCase());
    showMessage("fix-error", cause);
  }
}

async function addUserWord() {
  const { tag, reading } = values();
  const word = { surface: $("fix-surface").value.trim(), pos: tag, reading };
  const place = sentence && word.surface === spanText() && { text: sentence.text, ...span };
  const choice = { ...analyzerChoice(), words: otherWords(word) };
  await call("analyze", { ...choice, text: "", words: [...choice.words, word] });
  if (place) {
    const response = await call("word-cost", {
      ...choice,
      word,
      text: place.text,
      start: place.start,
    });
    word.cost = (await response.json()).cost;
  }
  addWord(word, place);
}

async function correctHere() {
  const { text } = sentence;
  const word = { ...span, ...values() };
  const corrections = [{ text, words: [word] }];
  await call("analyze", { ...analyzerChoice(), text, split_sentences: false, corrections });
  label(text, [word], "corrected");
}

$("fix-form").onsubmit = (event) => {
  event.preventDefault();
  attempt(addUserWord);
};
$("fix-here").onclick = () => attempt(correctHere);
$("fix-cancel").onclick = () => $("fix").close();

for (const button of $("fix-span").querySelectorAll("button")) {
  button.onclick = () => {
    const { edge, step } = button.dataset;
    const moved = { ...span, [edge]: span[edge] + Number(step) };
    if (moved.start < 0 || moved.start >= moved.end || moved.end > [...sentence.text].length)
      return;
    span = moved;
    showSpan();
  };
}
