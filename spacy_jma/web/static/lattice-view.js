// The current sentence's lattice, and its best paths.
import { latestOnly } from "./api.js";
import { $, download, fill, h, percent } from "./dom.js";
import { currentDictionary, currentSentence, guarded, on, view } from "./state.js";
import { meter } from "./token-parts.js";
import { analyzerChoice, isSameToken, label } from "./work.js";

const N_PATHS = 8;
// Narrower than this, rows would cut most words in two, so the picture is one row that scrolls.
const MIN_WIDTH = 600;
const ONE_ROW = 100_000;
const askPicture = latestOnly("lattice");
const askPaths = latestOnly("nbest");
let shownPicture, shownPaths;

async function showPicture(request) {
  const room = 20 * Math.floor($("picture").clientWidth / 20);
  const width = room < MIN_WIDTH ? ONE_ROW : room;
  const picture = await askPicture({ ...request, width, lanes: Number($("lanes").value) });
  if (!picture || picture === shownPicture) return;
  shownPicture = picture;
  fill($("picture"), new DOMParser().parseFromString(picture.svg, "image/svg+xml").documentElement);
}

function pathItem(text, path, rank, best) {
  const changed = path.tokens.filter(
    (token) => !best.tokens.some((each) => isSameToken(each, token)),
  );
  const tokens = path.tokens.map((token) =>
    h(
      "span",
      {
        class: changed.includes(token) ? "piece changed" : "piece",
        title: [token.tag, token.reading].filter(Boolean).join(" "),
      },
      token.surface,
      changed.includes(token) && h("small", {}, token.tag, " ", token.reading),
    ),
  );
  const accept = () => {
    label(text, changed, "corrected");
    $("sentences").focus();
  };
  const chance = path.probability < 0.001 ? "<0.1%" : percent(path.probability, 1);
  return h(
    "li",
    {},
    h("span", { class: "pieces", lang: currentDictionary().language }, tokens),
    h("span", { class: "cost" }, rank ? `+${path.cost - best.cost}` : `cost ${path.cost}`),
    meter(path.probability, chance),
    h(
      "button",
      {
        onclick: accept,
        disabled: !changed.length,
        "aria-label": `Correct the sentence to path ${rank + 1}`,
      },
      "Use",
    ),
  );
}

async function showPaths(request) {
  const answer = await askPaths({ ...request, n: N_PATHS, distinct: $("distinct").checked });
  if (!answer || answer === shownPaths) return;
  const { paths } = (shownPaths = answer);
  fill(
    $("paths"),
    paths.map((path, rank) => pathItem(request.text, path, rank, paths[0])),
  );
}

async function render() {
  if (view.tab !== "lattice" || !currentSentence()) return;
  const request = { ...analyzerChoice(), text: currentSentence().text };
  await Promise.all([showPicture(request), showPaths(request)]);
}

$("lanes").onchange = $("distinct").onchange = guarded(render);
$("save-picture").onclick = () => download("lattice.svg", "image/svg+xml", [shownPicture.svg]);
new ResizeObserver(guarded(render)).observe($("lattice"));
on("selection", render);
