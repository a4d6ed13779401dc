// Draws the main grid, the small weeks beside it and the tray.
import { drawDate, drawMap, drawSession } from "./sessions.js";
import { aNoun, isExams, isHeld, on, page, painted, show, weeksOf } from "./store.js";
import { button, byId, capitalised, counted, dashed, keyed, refill, text } from "./words.js";

const LOCKS = { both: "Locked", time: "Time locked", room: "Room locked" };
const MOST_SMALL_WEEKS = 6; // of one kind

// The grids on the page. Each has `tracks`, the columns or rows that marks go in, each with its day, room and meetings.
export const grids = { main: null, beside: [] };
const oddWeeks = item => (item.weeks === page.outline.usualWeeks ? "" : item.weeks || "every week");
const ruler = () => hoursOf([page.outline.span], page.outline.hours);

// Lists what else keeps a room from being free: its closures, and the classes in its whole or its parts.
function blocksOf(room) {
  const { kin, closed } = page.outline.rooms[room] ?? { kin: [], closed: [] };
  return [...closed, ...kin.flatMap(other => page.views.get("room")[other][1])];
}

function drawClass(number, className, lines, variables) {
  const item = page.classes[number];
  const where = item.days ? [item.label, item.room].filter(Boolean).join(" in ") : "not placed";
  const facts = [
    item.id,
    item.title,
    where,
    item.who,
    item.groups,
    LOCKS[item.lock],
    item.origin && `Was: ${item.origin}`,
  ];
  const title = facts.filter(Boolean).join("\n");
  const name = element("b", {}, [text("i", "", "flag"), item.origin ? "↪ " : "", item.heading]);
  if (item.lock) name.prepend(text("i", { both: "", time: "T", room: "R" }[item.lock], "lock"));
  const node = element(
    "div",
    { className, title, ariaLabel: title, role: "button", tabIndex: 0 },
    [name, ...lines.filter(Boolean).map(line => text("span", line))],
    variables,
  );
  node.dataset.lesson = number;
  node.classList.toggle("moved", Boolean(item.origin));
  const theirs = page.isLifted && page.classes[page.selected].held;
  node.classList.toggle(
    "other-weeks",
    Boolean(theirs && item.held && !item.held.some(week => theirs.includes(week))),
  );
  node.classList.toggle("selected", number === page.selected);
  return keyed(`${number}-${variables.day ?? 0}`, node);
}

function drawBlock(number, className, variables) {
  const item = page.classes[number],
    name = item.closed ? item.id : `${item.id} in ${item.room}`;
  const title = [name, item.span, item.weeks].filter(Boolean).join("\n");
  return element(
    "div",
    { className: `${className} ${item.closed ? "closed" : "blocked"}`, title },
    [text("b", name)],
    variables,
  );
}

function drawTrack(members, blocks, day, className, linesOf) {
  const { first } = ruler();
  const meets = number => page.classes[number].days?.includes(day) && isHeld(page.classes[number]);
  const meetings = layOut([...members, ...blocks].filter(meets), page.classes);
  const nodes = meetings.map(({ number, lane, lanes }) => {
    const item = page.classes[number],
      variables = { top: item.start - first, length: item.end - item.start, lane, lanes, day };
    return blocks.includes(number)
      ? drawBlock(number, className, variables)
      : drawClass(number, className, linesOf(item), variables);
  });
  const items = meetings.map(({ number }) => page.classes[number]);
  return { nodes, items, lanes: meetings.reduce((most, meeting) => Math.max(most, meeting.lanes), 1) };
}

function drawWeek({ kind, index, members = page.views.get(kind)[index]?.[1] ?? [] }, isSmall) {
  const { first, minutes, marks } = ruler(),
    room = kind === "room" ? index : null,
    tracks = [];
  const name = page.views.get(kind)?.[index]?.[0];
  const linesOf = item =>
    isSmall
      ? []
      : [
          [kind === "room" ? "" : item.room, dashed(item.span)].filter(Boolean).join(" · "),
          oddWeeks(item),
          item.heading.includes(item.title) ? "" : item.title,
          kind === "instructor" ? "" : item.who,
          item.groups === name ? "" : item.groups,
          item.heading === item.bare_id ? "" : item.bare_id,
        ];
  const days = page.outline.days.map((label, day) => {
    const { nodes, items, lanes } = drawTrack(
      members,
      room === null ? [] : blocksOf(room),
      day,
      "meeting",
      linesOf,
    );
    const node = element("div", { className: "column" }, nodes);
    tracks.push({ node, day, room, items });
    const className = !nodes.length && page.outline.isQuiet[day] ? "day quiet" : "day";
    return element("div", { className }, [element("h4", { textContent: label, title: label }), node], {
      crowd: lanes,
    });
  });
  const hours = element("div", { className: "ruler" }, [
    text("h4", ""),
    element("div", { className: "column" }, marks()),
  ]);
  const node = element("div", { className: isSmall ? "week small" : "week" }, [hours, ...days], { minutes });
  node.classList.toggle(
    "named",
    Object.values(page.outline.hours).some(label => label.length > 5),
  );
  if (isSmall) for (const meeting of node.querySelectorAll("[tabindex]")) meeting.tabIndex = -1;
  return { node, tracks, first, minutes, room };
}

function drawAllRooms(day) {
  const { first, minutes, marks } = ruler(),
    tracks = [];
  const rows = page.views.get("room").map(([name, members], room) => {
    const { nodes, items, lanes } = drawTrack(members, blocksOf(room), day, "booking", item => [
      oddWeeks(item) || item.title || item.who,
    ]);
    const node = element("div", { className: "track" }, nodes, { lanes }),
      seats = page.outline.rooms[room]?.seats ?? null;
    tracks.push({ node, day, room, items });
    const label = button(name, () => show({ kind: "room", index: room }), {
      className: "link",
      tabIndex: -1,
    });
    const heading = element("th", { scope: "row" }, [
      label,
      text("small", seats === null ? "" : ` ${seats}`),
    ]);
    return element("tr", {}, [heading, element("td", {}, [node])]);
  });
  const hours = element("th", {}, [element("div", { className: "track" }, marks(), { lanes: 1 })]);
  const head = element("thead", {}, [element("tr", {}, [text("th", "Room, seats"), hours])]);
  const node = element("table", { className: "master" }, [head, element("tbody", {}, rows)], { minutes });
  return { node, tracks, first, minutes, day };
}

// A session may show thousands of exams, which would be slow to draw again for each selection.
function reselect(grid) {
  for (const node of grid.node.querySelectorAll(".mark")) node.remove();
  for (const row of grid.node.querySelectorAll(".unusable")) row.classList.remove("unusable");
  for (const node of grid.node.querySelectorAll(".exam"))
    node.classList.toggle("selected", Number(node.dataset.lesson) === page.selected);
  // It is a new grid to the marks that are still on their way for the last selection.
  return { ...grid, isMarked: false };
}

let drawn = {};
function drawBoard() {
  const { view, classes } = page;
  if (isExams() && drawn.view === view && drawn.classes === classes) {
    grids.main = reselect(grids.main);
    return;
  }
  const board = byId("board"),
    { kind, index } = view,
    { scrollTop, scrollLeft } = board;
  if (isExams())
    grids.main = kind === "rooms" ? drawDate(index, drawClass) : drawSession(page.view, drawClass);
  else grids.main = kind === "rooms" ? drawAllRooms(index) : drawWeek(page.view, false);
  refill(board, [grids.main.node]);
  if (isExams()) fadeUnrelated();
  board.scrollTo(...(drawn.view?.kind === kind ? [scrollLeft, scrollTop] : [0, 0]));
  drawn = { view, classes };
}

// Fades the exams that share no student with the selected one, and tells whether that is known yet.
function fadeUnrelated() {
  const { details, selected } = page,
    companions = details && details.lesson === selected && new Set([selected, ...details.companions]);
  for (const node of byId("board").querySelectorAll(".exam"))
    node.classList.toggle("unrelated", Boolean(companions) && !companions.has(Number(node.dataset.lesson)));
  return Boolean(companions);
}

function drawBesideExams() {
  grids.beside = [drawMap()];
  const marked = page.views.has("room") ? "Every period, in the best rooms" : "Every period",
    title = text("b", page.isLifted ? marked : "Exams in each period");
  refill(byId("beside"), [
    element("article", { className: "whole" }, [title, grids.beside[0].node]),
    fadeUnrelated() &&
      text("p", `The pale exams share no student with ${page.classes[page.selected].id}.`, "hint"),
  ]);
}

function drawBeside() {
  if (isExams()) return drawBesideExams();
  const number = page.selected,
    { kind, index } = page.view;
  const all =
    number === null ? [] : weeksOf(number).filter(week => week.kind !== kind || week.index !== index);
  const isAlone = week => week.kind === "course" && page.views.get("course")[week.index][1].length < 2;
  const rank = week => all.filter(other => other.kind === week.kind).indexOf(week);
  // One of each kind comes first, so that many groups do not push the instructor and the room out of sight.
  const weeks = all
    .filter(week => rank(week) < MOST_SMALL_WEEKS && !isAlone(week))
    .sort((a, b) => (a.kind === "course") - (b.kind === "course") || rank(a) - rank(b));
  const companions =
    page.details?.lesson === number && !weeksOf(number).some(week => week.kind === "group")
      ? page.details.companions
      : [];
  if (companions.length) weeks.splice(2, 0, { members: [number, ...companions] });
  grids.beside = weeks.map(week => drawWeek(week, true));
  const panes = weeks.map((week, n) =>
    element("article", {}, [
      week.kind
        ? button(`${capitalised(week.kind)}: ${week.name}`, () => show(week), {
            className: "link",
            title: "Show this week large",
          })
        : text("b", "Most shared students"),
      grids.beside[n].node,
    ]),
  );
  const more = all.filter(week => rank(week) >= MOST_SMALL_WEEKS).length;
  refill(byId("beside"), [
    ...panes,
    more && text("p", `And ${counted(more, "more week")}.`, "hint"),
    number === null &&
      text("p", "Pick a class, and the weeks of its groups, instructors and room appear here.", "hint"),
  ]);
}

function drawTray() {
  const waiting = [...page.classes.keys()].filter(number => !page.classes[number].days);
  const hint = text("span", `Empty. Drop ${aNoun()} here to set it aside.`, "hint");
  refill(byId("tray"), [
    text("b", waiting.length ? `Tray (${waiting.length})` : "Tray"),
    ...(waiting.length
      ? waiting.map(number =>
          drawClass(
            number,
            "waiting",
            [
              page.classes[number].heading === page.classes[number].bare_id
                ? ""
                : ` ${page.classes[number].bare_id}`,
            ],
            {},
          ),
        )
      : [hint]),
  ]);
}

let flags = new Map();
function findFlags() {
  flags = new Map();
  for (const { kind, classes, is_hard } of page.problems) {
    for (const number of classes) {
      if (is_hard && kind !== "unplaced") flags.set(number, "broken");
      else if (kind === "clash" && !flags.has(number)) flags.set(number, "clashing");
    }
  }
}

function flagProblems() {
  for (const node of document.querySelectorAll("[data-lesson]"))
    node.dataset.flag = flags.get(Number(node.dataset.lesson)) ?? "";
}

let besideTurn = 0;

// The small weeks wait until the main grid and its marks are on the screen.
export async function refreshBeside(mainIsReady) {
  const turn = ++besideTurn;
  byId("beside").inert = true;
  await mainIsReady.catch(() => {});
  await painted();
  if (turn !== besideTurn) return false;
  drawBeside();
  flagProblems();
  byId("beside").inert = false;
  return true;
}

on("state view selection", () => {
  drawBoard();
  drawTray();
});
on("problems", findFlags);
on("state view selection problems", flagProblems);
