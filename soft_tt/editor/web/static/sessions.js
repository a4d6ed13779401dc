// Draws an exam session: by date and period, by room for one date, and small as a map of the whole.
import { page, show } from "./store.js";
import { button, counted, dashed, figure, text } from "./words.js";

const MOST_STARTS = 6; // With more different starts than this, a date's periods simply stand side by side.
const USUAL_SHARE = 0.9; // of the ids are as wide as each other in a crowded cell, and the rest are wider
const MOST_WITH_DETAILS = 6; // exams in a cell
const collator = new Intl.Collator(undefined, { numeric: true });

// Gives each date's periods by column. Those that start alike stand under each other, where that is narrow enough.
function periodsByDate() {
  const { periods, days } = page.outline,
    byDate = Map.groupBy(periods, period => period.days[0]);
  const starts = [...new Set(periods.map(period => period.start))].sort((a, b) => a - b);
  const most = Math.max(...[...byDate.values()].map(held => held.length));
  const isAligned = starts.length <= Math.min(MOST_STARTS, most + 1);
  return days.map((_, day) =>
    isAligned
      ? starts.map(start => byDate.get(day).find(period => period.start === start))
      : Array.from({ length: most }, (_, column) => byDate.get(day)[column]),
  );
}

function byPeriod(members) {
  const placed = members.filter(number => page.classes[number].days);
  placed.sort((a, b) => collator.compare(page.classes[a].id, page.classes[b].id));
  return Map.groupBy(placed, number => page.classes[number].time);
}

const seatedIn = (number, room) =>
  room === null ? page.classes[number].size : page.classes[number].rooms.find(([own]) => own === room)[1];
const seated = (numbers, room) => numbers.reduce((sum, number) => sum + seatedIn(number, room), 0);

// A grid's `tracks` are its cells, in which the marks go.
function newGrid(fields) {
  const grid = { tracks: [], first: 0, minutes: Infinity, ...fields };
  const cell = (period, room, children, tag = "td") => {
    const node = element(tag, { className: "cell" }, children);
    node.classList.toggle("shut", page.outline.rooms[room]?.closed.includes(period.time) ?? false);
    grid.tracks.push({ node, day: period.days[0], period: period.time, room, items: [] });
    return node;
  };
  return [grid, cell];
}

function drawExams(numbers, room, drawClass, isRoomy) {
  const note = number => {
    const item = page.classes[number],
      here = seatedIn(number, room);
    const size = here === item.size ? figure(here) : `${figure(here)} of ${figure(item.size)}`;
    return [size, room === null ? item.room : "", item.title].filter(Boolean).join(" · ");
  };
  const nodes = numbers.map(number =>
    drawClass(number, "exam", isRoomy ? [note(number)] : [], { day: room ?? 0 }),
  );
  return element("div", { className: isRoomy ? "exams roomy" : "exams" }, nodes);
}

function drawSeats(numbers, room) {
  const taken = seated(numbers, room),
    seats = page.outline.rooms[room]?.seats ?? null;
  if (seats === null) return text("small", taken ? counted(taken, "student") : "");
  return text(
    "small",
    taken ? `${figure(taken)} of ${figure(seats)} seats` : "",
    taken > seats ? "over" : "",
  );
}

function byDateTable(className, drawCell, onDate) {
  const rows = periodsByDate().map((periods, day) =>
    element("tr", {}, [
      element("th", { scope: "row" }, [onDate(page.outline.days[day], day)]),
      ...periods.map(period => (period ? drawCell(period) : element("td", { className: "none" }))),
    ]),
  );
  const lengths = page.classes.map(item => item.id.length).sort((a, b) => a - b);
  const letters = lengths[Math.floor(USUAL_SHARE * lengths.length)];
  const variables = { columns: rows[0].cells.length - 1, letters };
  return element("table", { className }, [element("tbody", {}, rows)], variables);
}

const dateLink = (label, day) =>
  page.views.has("room")
    ? button(label, () => show({ kind: "rooms", index: day }), {
        className: "link",
        tabIndex: -1,
        title: "Show this date by room",
      })
    : label;

// Draws the exams of the whole session, or those of one group, room or the like.
export function drawSession({ kind, index }, drawClass) {
  const room = kind === "room" ? index : null,
    held = byPeriod(page.views.get(kind)[index]?.[1] ?? []);
  const [grid, cell] = newGrid({ room });
  const isRoomy = [...held.values()].every(numbers => numbers.length <= MOST_WITH_DETAILS);
  const drawCell = period => {
    const numbers = held.get(period.time) ?? [];
    const head = element("div", { className: "head" }, [
      text("span", dashed(period.span)),
      drawSeats(numbers, room),
    ]);
    return cell(period, room, [head, drawExams(numbers, room, drawClass, isRoomy)]);
  };
  return Object.assign(grid, { node: byDateTable("sittings", drawCell, dateLink) });
}

// Draws one date with a row for each room. An exam that is dropped on the top row takes the best rooms.
export function drawDate(day, drawClass) {
  const periods = page.outline.periods.filter(period => period.days[0] === day);
  const [grid, cell] = newGrid({ day });
  const top = periods.map(period => cell(period, null, [text("div", dashed(period.span), "head")], "th"));
  const rows = page.views.get("room").map(([name, members], room) => {
    const held = byPeriod(members),
      { seats } = page.outline.rooms[room];
    const label = button(name, () => show({ kind: "room", index: room }), {
      className: "link",
      tabIndex: -1,
    });
    const cells = periods.map(period => {
      const numbers = held.get(period.time) ?? [];
      const head = element("div", { className: "head" }, [drawSeats(numbers, room)]);
      return cell(period, room, [head, drawExams(numbers, room, drawClass, true)]);
    });
    const heading = element("th", { scope: "row" }, [
      label,
      text("small", seats === null ? "" : ` ${seats}`),
    ]);
    return element("tr", {}, [heading, ...cells]);
  });
  const head = element("thead", {}, [element("tr", {}, [text("th", "Any room"), ...top])]);
  const node = element("table", { className: "sittings" }, [head, element("tbody", {}, rows)], {
    columns: periods.length,
  });
  return Object.assign(grid, { node });
}

// Draws every period small, so that all the marks are in sight at once.
export function drawMap() {
  const held = Map.groupBy(page.classes, item => item.time),
    [grid, cell] = newGrid({ room: null });
  const drawCell = period => {
    const exams = held.get(period.time)?.length ?? 0;
    const node = cell(period, null, [text("div", figure(exams), "head")]);
    node.title = `${dashed(period.label)}: ${counted(exams, "exam")}`;
    node.classList.toggle("own", page.classes[page.selected]?.time === period.time);
    return node;
  };
  return Object.assign(grid, { node: byDateTable("sittings map", drawCell, dateLink) });
}
