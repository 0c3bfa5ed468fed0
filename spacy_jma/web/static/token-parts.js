// How a token looks, wherever it is shown.
import { h, percent } from "./dom.js";

const DOUBT = 0.9;

/** The probability of the reading that was chosen, where a model weighed it. */
function readingProbability(token) {
  return token.readings.find(({ reading }) => reading === token.reading)?.probability ?? 1;
}

export const isOwn = (token) => token.is_user || token.is_corrected;
export const hasDoubtfulCut = (token) => !isOwn(token) && token.confidence < DOUBT;
export const isDoubtful = (token) =>
  hasDoubtfulCut(token) || (!isOwn(token) && readingProbability(token) < DOUBT);

/** Each run of text knows its offset, so that a mouse selection can be read back. */
export function withFurigana(token) {
  let start = token.start;
  return token.furigana.map(([text, ruby]) => {
    const base = h("span", { "data-start": start }, text);
    start += [...text].length;
    return ruby ? h("ruby", {}, base, h("rt", {}, ruby)) : base;
  });
}

export function meter(share, label = percent(share)) {
  const bar = h("span", { class: "bar" }, h("span", { style: { width: percent(share) } }));
  return h("span", { class: "meter" }, bar, label);
}
