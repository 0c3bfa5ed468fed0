// JSON in the browser's local storage. Where that fails, it lasts until the page closes.
import { showMessage } from "./dom.js";

const VERSION = 1;
const unsaved = new Map();

function complain(cause) {
  showMessage("storage-error", `${cause} Download your work before you leave the page.`);
}

export function load(key) {
  if (unsaved.has(key)) return unsaved.get(key);
  try {
    const saved = JSON.parse(localStorage.getItem(key) ?? `{"version": ${VERSION}}`);
    if (saved.version === VERSION) return saved;
    complain(
      "A newer spacy-jma saved work in this browser. It is left as it is, so nothing is saved.",
    );
  } catch {
    complain("This browser's storage cannot be read, so nothing is saved.");
  }
  unsaved.set(key, {});
  return unsaved.get(key);
}

export function save(key, value) {
  try {
    if (!unsaved.has(key)) {
      return localStorage.setItem(key, JSON.stringify({ ...value, version: VERSION }));
    }
  } catch {
    complain("This browser's storage is full or turned off, so nothing more is saved.");
  }
  unsaved.set(key, value);
}
