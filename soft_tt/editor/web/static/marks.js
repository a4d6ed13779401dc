// Marks every place for the lifted class, and describes the one that is pointed at.
import { grids, refreshBeside } from "./grids.js";
import { ask, isExams, isHeld, loadDetails, on, page, painted, placeName } from "./store.js";
import { bullets, byId, capitalised, change, changedParts, counted, signed, text } from "./words.js";

const SIGNS = { here: "●", better: "▼", same: "=", worse: "▲", "no-room": "○", taken: "⇄", forbidden: "✕" };
const VERDICTS = {
  here: "It is here now",
  better: "Better",
  same: "The same",
  worse: "Worse",
  "no-room": "The time is free, but no room is",
  taken: "Taken",
  forbidden: "Forbidden",
};
const [MOST_BEST, MOST_CLASHES] = [4, 12];
const LINGER = 120; // milliseconds

export const isFree = mark => ["better", "same", "worse"].includes(mark.verdict);
export const places = new WeakMap(); // a node that can be dropped on -> its marks, the best first
const order = mark => (mark.verdict === "here" ? 0 : isFree(mark) ? 1 : kindOf(mark) === "forbidden" ? 3 : 2);
const bestFirst = (a, b) => order(a) - order(b) || a.difference - b.difference;
const clashing = mark => mark.clashes.reduce((sum, [, students]) => sum + students, 0);
// A track is a day of a week, or a period of an exam session.
const isDuring = (mark, { day, period = mark.time }) => mark.days.includes(day) && mark.time === period;

// A place is taken where other classes stand in the way, so that a swap may open it.
function kindOf({ verdict, in_the_way, asked = null }) {
  if (verdict === "no room") return asked !== null && in_the_way.length ? "taken" : "no-room";
  return verdict === "forbidden" && in_the_way.length ? "taken" : verdict;
}

export function headline(mark) {
  const kind = kindOf(mark);
  return `${SIGNS[kind]} ${["better", "worse"].includes(kind) ? signed(mark.difference) : kind.replace("-", " ")}`;
}

let answers = new Map();
function marksFor({ room = null, day }, lesson = page.selected) {
  const [name, body] = day === undefined ? ["marks", { room }] : ["day_marks", { day }];
  const key = JSON.stringify([lesson, body]);
  if (!answers.has(key)) {
    // `asked` is the room to name in a drop. It is null where any will do.
    const withRoom = mark => ({ ...mark, asked: name === "marks" ? room : mark.room });
    answers.set(
      key,
      ask(name, { lesson, ...body }).then(({ marks }) => marks.map(withRoom)),
    );
  }
  return answers.get(key);
}

// A class in the way is named only if it is not drawn next to the mark.
function noteOn(mark, neighbours) {
  const others = mark.in_the_way.map(number => page.classes[number]),
    kind = kindOf(mark);
  if (kind === "taken" && isExams()) return others.map(item => item.heading).join(", ");
  if (kind === "taken") return others.find(item => !neighbours.includes(item))?.heading ?? "";
  if (kind === "forbidden") return mark.obstacle ?? mark.reasons[0];
  return mark.clashes.length ? counted(clashing(mark), "conflict") : "";
}

function drawMark(marks, length, neighbours, grid, range) {
  const [mark] = marks,
    kind = kindOf(mark),
    isBest = isFree(mark) && mark.difference === range.least && range.least < range.most;
  const note = marks[1] ? `${marks.length} choices` : noteOn(mark, neighbours);
  const lines = [
    text("i", SIGNS[kind]),
    text("b", headline(mark) + (isBest ? " ★" : "")),
    text("span", note),
  ];
  const ariaLabel = `${placeName(mark)}: ${headline(mark)}`;
  const weight =
    kind === "worse"
      ? Math.sqrt((mark.difference - Math.max(0, range.least)) / (range.most - Math.max(0, range.least) || 1))
      : 0;
  const node = element(
    "div",
    { className: `mark ${kind}${isBest ? " best" : ""}`, role: "button", tabIndex: -1, ariaLabel },
    [element("div", {}, lines)],
    { top: mark.start - grid.first, length, weight },
  );
  node.classList.toggle("clear", !neighbours.length);
  node.dataset.time = mark.time;
  places.set(node, marks);
  return node;
}

// Times may overlap, so a mark reaches only to the next start. Times with the same start share one mark.
function drawMarks(grid, all) {
  const costs = all.filter(isFree).map(mark => mark.difference),
    range = { least: Math.min(...costs), most: Math.max(...costs) };
  const inSight = all.filter(
    mark => isHeld(mark) && mark.start >= grid.first && mark.start < grid.first + grid.minutes,
  );
  const byRoom = grid.day === undefined ? null : Map.groupBy(inSight, mark => mark.room);
  for (const track of grid.tracks) {
    const { node, room, items } = track;
    const own = (byRoom ? (byRoom.get(room) ?? []) : inSight).filter(mark => isDuring(mark, track));
    const byStart = Map.groupBy(own.sort(bestFirst), mark => mark.start),
      starts = [...byStart.keys()].sort((a, b) => a - b);
    node.append(
      ...starts.map((start, n) => {
        // Of the patterns that start here, the forbidden ones matter only if there is no other.
        const alike = byStart.get(start),
          open = alike.filter(mark => kindOf(mark) !== "forbidden");
        const marks = open.length ? open : alike,
          end = Math.min(marks[0].end, starts[n + 1] ?? grid.first + grid.minutes);
        const neighbours = items.filter(item => item.start < end && start < item.end);
        return drawMark(marks, Math.max(5, end - start), neighbours, grid, range);
      }),
    );
  }
  for (const row of byRoom ? grid.node.querySelectorAll("tbody tr") : [])
    row.classList.toggle("unusable", !row.querySelector(".mark, .selected"));
  grid.isMarked = true;
}

function listBest(marks) {
  const best = marks
    .filter(isFree)
    .sort(bestFirst)
    .slice(0, MOST_BEST)
    .map(mark => {
      const node = element("button", { className: "row place" }, [
        text("span", placeName(mark)),
        change(mark.difference),
      ]);
      places.set(node, [mark]);
      return node;
    });
  const none = marks.length
    ? "None in this view. Drop it on a taken place to swap, or to see a chain of moves."
    : "It has no place in this view. Choose another.";
  byId("best").replaceChildren(
    text("h3", "Best free places"),
    ...(best.length ? best : [text("p", none, "hint")]),
  );
}

function describe(mark) {
  const kind = kindOf(mark),
    others = mark.clashes.length - MOST_CLASHES;
  const verdict = element("p", { className: `verdict ${kind}` }, [`${SIGNS[kind]} ${VERDICTS[kind]}`]);
  if (["better", "worse"].includes(kind)) verdict.append(` by ${signed(mark.difference).slice(1)}`);
  const clashes = mark.clashes
    .slice(0, MOST_CLASHES)
    .map(([other, students]) => `${counted(students, "student")} with ${page.classes[other].id}`);
  if (others > 0) clashes.push(`and with ${counted(others, `more ${page.outline.noun}`)}`);
  const along = (mark.along ?? []).map(number => page.classes[number].id);
  const who = clashes.length
    ? [text("h3", kind === "here" ? "Who clashes" : "Who would clash"), bullets(clashes)]
    : [text("p", isFree(mark) || kind === "here" ? "No student clashes here." : "", "hint")];
  return [
    text("b", placeName(mark)),
    verdict,
    text("p", "", "hint parts"),
    text("p", along.length ? `Moves with it: ${along.join(", ")}` : ""),
    bullets(mark.reasons.map(capitalised)),
    ...who,
  ];
}

let pointed = null,
  lingering = 0;
let present = null; // the mark of the place that the class has now

// Says what a difference is made of. It waits, so that a pointer that only passes costs the server nothing.
function explain(node, mark) {
  lingering = setTimeout(async () => {
    const { costs } = await ask("preview", { lesson: page.selected, time: mark.time, room: mark.asked });
    if (node === pointed)
      byId("place").querySelector(".parts").textContent = capitalised(changedParts(page.state.costs, costs));
  }, LINGER);
}

export function point(node) {
  if (node === pointed) return;
  pointed = node;
  clearTimeout(lingering);
  for (const ghost of document.querySelectorAll(".ghost")) ghost.remove();
  for (const other of document.querySelectorAll(".concerned")) other.classList.remove("concerned");
  const [mark, ...others] = places.get(node) ?? [],
    told = mark ?? present;
  const hint = !mark
    ? "Point at a place to see who would clash there."
    : others.length
      ? "Other patterns start here too. You choose when you drop it."
      : "";
  byId("place").replaceChildren(...(told ? describe(told) : []), text("p", hint, "hint"));
  if (!mark) return;
  if (isFree(mark)) explain(node, mark);
  for (const grid of [grids.main, ...grids.beside]) {
    const isOn = track => isDuring(mark, track) && (grid.day === undefined || track.room === mark.room);
    const variables = { top: mark.start - grid.first, length: mark.end - mark.start };
    for (const track of grid.tracks.filter(isOn))
      track.node.append(element("div", { className: "ghost" }, [], variables));
  }
  for (const other of [...mark.in_the_way, ...mark.clashes.map(([number]) => number)]) {
    for (const meeting of document.querySelectorAll(`[data-lesson="${other}"]`))
      meeting.classList.add("concerned");
  }
}

// Resolves once the main grid has its marks.
export let marked = Promise.resolve();

export function mainMarks(lesson = page.selected) {
  const { kind, index } = page.view;
  return marksFor(
    kind === "rooms" ? { day: index } : { room: kind === "room" && page.keepsToRoom ? index : null },
    lesson,
  );
}

async function markGrid(grid) {
  const marks = await (grid === grids.main ? mainMarks() : marksFor(grid));
  if (!page.isLifted || grid.isMarked || ![grids.main, ...grids.beside].includes(grid)) return;
  drawMarks(grid, marks);
  if (grid !== grids.main) return;
  listBest(marks);
  present = marks.find(mark => mark.verdict === "here");
  pointed = undefined;
  point(null);
}

on("state", () => (answers = new Map()));
on("state view selection", () => {
  document.body.classList.toggle("lifting", page.isLifted);
  byId("pointing").hidden = byId("legend").hidden = !page.isLifted;
  byId("lists").hidden = page.isLifted;
  byId("best").replaceChildren();
  present = null;
  pointed = undefined;
  point(null);
  marked = page.isLifted ? markGrid(grids.main) : Promise.resolve();
});
// The server can work out the marks while the page draws the grid for them.
on("lift", mainMarks);
on("state view selection details", async () => {
  if ((await refreshBeside(marked)) && page.isLifted) await Promise.all(grids.beside.map(markGrid));
});
on("selection", () => marked.then(painted).then(loadDetails));
