// Small pieces of text and markup that the parts of the page share.
export const byId = id => document.getElementById(id);
export const figure = number => number.toLocaleString("en");
export const signed = number => `${number > 0 ? "+" : number < 0 ? "−" : "±"}${figure(Math.abs(number))}`;
export const counted = (number, noun) =>
  `${figure(number)} ${noun}${number === 1 ? "" : noun.endsWith("s") ? "es" : "s"}`;
export const capitalised = words => words.charAt(0).toUpperCase() + words.slice(1);
export const dashed = words => words.replace(/(?<=:\d\d)-/, "–");
export const text = (tag, textContent, className = "") => element(tag, { textContent, className });
export const button = (textContent, onclick, properties = {}) =>
  element("button", { textContent, onclick, ...properties });
export const bullets = lines =>
  element(
    "ul",
    {},
    lines.map(line => element("li", {}, [line])),
  );

// Gives a change in cost with an arrow, so that its colour is never the only sign.
export function change(difference) {
  const [arrow, kind] = difference < 0 ? ["▼ ", "down"] : difference > 0 ? ["▲ ", "up"] : ["", "level"];
  return text("span", arrow + signed(difference), `change ${kind}`);
}

// Names the parts of the cost that differ, such as `conflicts +300, times −100`.
export function changedParts(before, after) {
  const old = new Map(before.parts),
    changed = after.parts.filter(([name, cost]) => cost !== old.get(name));
  const parts = changed.map(([name, cost]) => `${name} ${signed(cost - old.get(name))}`);
  if (after.unplaced > before.unplaced) parts.push(`${after.unplaced - before.unplaced} more in the tray`);
  return parts.join(", ");
}

export function notify(message, isTrouble = false) {
  Object.assign(byId("notice"), {
    textContent: message,
    title: message,
    className: isTrouble ? "trouble" : "",
  });
}

// Replaces the children of a node, and gives the focus back to the one that has the same key.
export function refill(node, children) {
  const key = node.contains(document.activeElement) && document.activeElement.dataset.key;
  node.replaceChildren(...children.filter(Boolean));
  if (key) node.querySelector(`[data-key="${key}"]`)?.focus({ preventScroll: true });
}

export function keyed(key, node) {
  node.dataset.key = key;
  return node;
}
