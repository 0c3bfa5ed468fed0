"use strict";
const PAGE_SIZE = 50;
const { lang, sourceWords, englishWords, pairs } = JSON.parse(
  document.getElementById("data").textContent,
);
const [input, summary, main, more] = ["input", "[role=status]", "main", "button"].map((selector) =>
  document.querySelector(selector),
);
const fold = (text) => text.normalize("NFKC").toLowerCase();
let texts = null;
let found = pairs.map((_, index) => index);

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function labels(ids, words) {
  return ids.flatMap((id) => words[id].slice(1).map((token) => make("div", { title: words[id][0] }, token)));
}

function draw(index) {
  const [source, english, sourceIds, englishIds, links, phrases] = pairs[index];
  const section = make("section", { id: `pair-${index + 1}` }, make("h2", {}, `Pair ${index + 1}`));
  if (!sourceIds.length) {
    section.append(make("p", {}, "Not aligned: it is empty or too long."));
    return section;
  }
  const rows = labels(sourceIds, sourceWords);
  const columns = labels(englishIds, englishWords);
  const cells = links.map(([i, j, percent]) =>
    make("i", {
      style: `grid-area:${i + 1}/${j + 1};opacity:${percent}%`,
      title: `${rows[i].textContent} – ${columns[j].textContent}: ${percent}%`,
    }),
  );
  const boxes = phrases.map((edges) => make("b", { style: `grid-area:${edges.join("/")}` }));
  const figure = make(
    "figure",
    {},
    make("div", { className: "english" }, ...columns),
    make("div", { className: "source", lang }, ...rows),
    make("div", { className: "cells" }, ...cells, ...boxes),
  );
  section.append(make("p", { lang }, source), make("p", {}, english), figure);
  return section;
}

function show(count) {
  const next = main.childElementCount;
  main.append(...found.slice(next, next + count).map(draw));
  const [shown, matching, all] = [main.childElementCount, found.length, pairs.length].map((number) =>
    number.toLocaleString("en"),
  );
  summary.textContent = input.value.trim()
    ? `${matching} of ${all} pairs match. Showing ${shown}.`
    : `${shown} of ${all} pairs.`;
  more.hidden = main.childElementCount === found.length;
}

function search() {
  texts ??= pairs.map(([source, english]) => fold(`${source}\n${english}`));
  const query = fold(input.value).trim();
  const number = /^#\d+$/.test(query) ? Number(query.slice(1)) : null;
  const terms = query.split(/\s+/);
  found = [...texts.keys()].filter((index) =>
    number === null ? terms.every((term) => texts[index].includes(term)) : index + 1 === number,
  );
  main.replaceChildren();
  show(PAGE_SIZE);
}

input.addEventListener("input", search);
more.addEventListener("click", () => show(PAGE_SIZE));
input.parentElement.hidden = false;
show(0);
