// Lifts a class and lets it go: by dragging, by click and click, or by keyboard.
import { isAsking } from "./dialogs.js";
import { drop, putDown, toTray } from "./dropping.js";
import { headline, mainMarks, marked, places, point } from "./marks.js";
import { aNoun, page, select, turnTo } from "./store.js";
import { byId, notify } from "./words.js";

const DRAG_DISTANCE = 6; // pixels that a press may wander and still be a click
const [SCROLL_EDGE, SCROLL_STEP] = [36, 12];
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const PLACE = ".mark, .place";

function lift(lesson) {
  const item = page.classes[lesson];
  // A class from the tray may be meant for the room that is on show.
  if (item.days || !["room", "rooms"].includes(page.view.kind)) turnTo(lesson);
  const why = page.state.mending
    ? `The search is running. Stop it to move ${aNoun()}.`
    : item.lock === "both"
      ? `${item.bare_id} is locked. Unlock it to move it.`
      : "";
  select(lesson, !why);
  notify(why || `${item.bare_id} is lifted. Choose a place, or press Esc.`);
}

export async function liftByKeys(lesson) {
  lift(lesson);
  await marked;
  if (page.isLifted) firstOf(".mark.here", ".mark.best", ".mark")?.focus();
}

const firstOf = (...selectors) =>
  selectors.map(selector => byId("board").querySelector(selector)).find(Boolean);
const under = (x, y, selector) =>
  document.elementsFromPoint(x, y).find(node => node.matches(selector)) ?? null;

let press = null; // the class under the button, and where the pointer was and is
let endsADrag = false;

function followPointer() {
  const node = under(press.x, press.y, PLACE),
    chip = byId("chip");
  point(node);
  chip.textContent = [page.classes[press.lesson].heading, node && headline(places.get(node)[0])]
    .filter(Boolean)
    .join("  ");
  chip.style.translate = `${press.x + 14}px ${press.y + 14}px`;
  chip.hidden = !page.isLifted;
}

function scrollAtEdges() {
  if (!press?.isDragging) return;
  const board = byId("board"),
    { left, right, top, bottom } = board.getBoundingClientRect(),
    { x, y } = press;
  const step = (at, low, high) =>
    at < low + SCROLL_EDGE ? -SCROLL_STEP : at > high - SCROLL_EDGE ? SCROLL_STEP : 0;
  if (left < x && x < right && top < y && y < bottom)
    board.scrollBy(step(x, left, right), step(y, top, bottom));
  followPointer();
  requestAnimationFrame(scrollAtEdges);
}

function endPress() {
  const ended = press;
  press = null;
  byId("chip").hidden = true;
  document.body.classList.remove("dragging");
  return ended;
}

addEventListener("pointerdown", event => {
  const node = event.button === 0 && event.target.closest("[data-lesson]");
  endsADrag = false;
  press = node ? { lesson: Number(node.dataset.lesson), fromX: event.clientX, fromY: event.clientY } : null;
  // The marks can be on their way before the press becomes a click or a drag.
  if (press) mainMarks(press.lesson);
});

addEventListener("pointermove", event => {
  if (!press) return page.isLifted && point(event.target.closest(PLACE));
  Object.assign(press, { x: event.clientX, y: event.clientY });
  if (press.isDragging || Math.hypot(press.x - press.fromX, press.y - press.fromY) < DRAG_DISTANCE) return;
  press.isDragging = true;
  // Lifting draws the grid anew, and a touch would be lost with the node that it began on.
  document.body.setPointerCapture(event.pointerId);
  document.body.classList.add("dragging");
  lift(press.lesson);
  scrollAtEdges();
});

addEventListener("pointerup", async ({ clientX: x, clientY: y }) => {
  const ended = endPress();
  endsADrag = Boolean(ended?.isDragging);
  if (!endsADrag) return;
  await marked;
  if (!page.isLifted) return;
  const node = under(x, y, PLACE),
    hasSlipped = Math.hypot(x - ended.fromX, y - ended.fromY) < 3 * DRAG_DISTANCE;
  // A hand that slips during a click must not move the class, so it stays lifted.
  if (hasSlipped && node === under(ended.fromX, ended.fromY, PLACE)) return;
  if (node) return drop(places.get(node));
  if (under(x, y, "#tray")) return toTray(ended.lesson);
  putDown();
  if (under(x, y, ".column, .track, .cell"))
    notify(
      `${page.classes[ended.lesson].bare_id} cannot be put there. Only the marked places are open to it.`,
    );
});

addEventListener("pointercancel", () => endPress()?.isDragging && putDown());

addEventListener("click", event => {
  // The second click of a double click would land on a mark that the first has only just drawn.
  if ((endsADrag && event.detail) || (event.detail > 1 && event.target.closest(".mark, [data-lesson]")))
    return;
  const place = event.target.closest(PLACE),
    node = event.target.closest("[data-lesson]");
  if (place) return drop(places.get(place));
  if (node)
    return page.isLifted && Number(node.dataset.lesson) === page.selected
      ? putDown()
      : lift(Number(node.dataset.lesson));
  if (page.isLifted && event.target.closest("#tray")) return toTray(page.selected);
  if (event.target.closest(".column, .track, .cell")) putDown();
});

addEventListener("focusin", event => event.target.matches(PLACE) && point(event.target));

// Finds the nearest node in a direction, and prefers one that is in line.
function neighbour(from, nodes, [dx, dy]) {
  const origin = from.getBoundingClientRect();
  let best = null,
    least = Infinity;
  for (const node of nodes) {
    const box = node.getBoundingClientRect(),
      [x, y] = [box.left - origin.left, box.top - origin.top];
    const ahead = x * dx + y * dy,
      distance = ahead + 8 * Math.abs(x * dy + y * dx);
    const isNextDoor = dx && node.parentNode.matches(".column") && Math.abs(x) < 1.5 * origin.width;
    const rank = isNextDoor && page.isLifted ? distance : distance + 1e6;
    if (ahead > 2 && rank < least) [best, least] = [node, rank];
  }
  return best;
}

addEventListener("keydown", event => {
  const { key, target } = event;
  if (isAsking() || event.ctrlKey || event.metaKey || event.altKey || target.matches("input, select")) return;
  if (key === "Escape") return page.isLifted ? putDown() : select(null);
  if (ARROWS[key] && (page.isLifted || target.matches("#board [data-lesson]"))) {
    const nodes = byId("board").querySelectorAll(page.isLifted ? ".mark" : "[data-lesson]");
    ([...nodes].includes(target)
      ? neighbour(target, nodes, ARROWS[key])
      : firstOf(".mark.here", ".mark")
    )?.focus();
  } else if (["Enter", " "].includes(key) && target.matches(".mark, [data-lesson]")) {
    if (!event.repeat)
      target.matches(".mark") ? drop(places.get(target)) : liftByKeys(Number(target.dataset.lesson));
  } else if (key === "b" && page.isLifted) {
    firstOf(".mark.best", ".mark.better", ".mark.same", ".mark.worse")?.focus();
  } else {
    return;
  }
  event.preventDefault();
});
