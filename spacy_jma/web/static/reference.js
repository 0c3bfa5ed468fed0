// Lays out the server's OpenAPI document.
import { $, h } from "./dom.js";

const spec = await (await fetch("openapi.json")).json();

function typeOf(schema) {
  if (schema.$ref) {
    const name = schema.$ref.split("/").pop();
    return h("a", { href: `#${name}` }, name);
  }
  if (schema.anyOf) return schema.anyOf.map((each, at) => [at ? " or " : "", typeOf(each)]);
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(", ");
  if (schema.items) return ["list of ", typeOf(schema.items)];
  return schema.maximum ? `${schema.type}, ${schema.minimum} to ${schema.maximum}` : schema.type;
}

function contentOf({ content }) {
  const [[type, { schema }]] = Object.entries(content);
  return schema.$ref ? typeOf(schema) : type;
}

function routeRow(path, method, { description, requestBody, responses }) {
  return h(
    "tr",
    {},
    h("th", {}, h("code", {}, `${method.toUpperCase()} ${path}`)),
    h("td", {}, requestBody && [contentOf(requestBody), " "], "→ ", contentOf(responses[200])),
    h("td", {}, description.replaceAll("`", "")),
  );
}

function fieldRow(name, field) {
  const fallback = "default" in field ? ` Default: ${JSON.stringify(field.default)}.` : "";
  return h(
    "tr",
    {},
    h("th", {}, h("code", {}, name)),
    h("td", {}, typeOf(field)),
    h("td", {}, (field.description ?? "").replaceAll("`", ""), fallback),
  );
}

function card(title, description, rows) {
  return h(
    "section",
    { class: "card", id: title },
    h("h2", {}, title),
    description && h("p", { class: "faint" }, description.replaceAll("`", "")),
    h("table", {}, h("tbody", {}, rows)),
  );
}

const routes = Object.entries(spec.paths).flatMap(([path, methods]) =>
  Object.entries(methods).map(([method, route]) => routeRow(path, method, route)),
);
const types = Object.entries(spec.components.schemas).map(([name, { description, properties }]) =>
  card(
    name,
    description,
    Object.entries(properties).map((field) => fieldRow(...field)),
  ),
);
$("reference").append(card("Routes", null, routes), ...types);
