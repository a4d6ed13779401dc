// Draws the report's grids, with the help of grid.js and controls.js.
const data = JSON.parse(document.getElementById("data").textContent);
const views = new Map(data.views);
const [search, choice, every, grids] = ["search", "choice", "every", "grids"].map(id => document.getElementById(id));
const clashesOf = data.classes.map(() => []);
data.clashes.forEach(([a, b, students], pair) => {
  clashesOf[a].push({ other: b, students, pair });
  clashesOf[b].push({ other: a, students, pair });
});
const MOST_LANES = 2; // in a day's column; any narrower, and no word fits
const LINE = 14; // pixels, which are minutes
let kind = data.views[0][0], termWeek = -1, shownDays = [];
const isHeld = number => termWeek < 0 || (data.classes[number].held?.includes(termWeek) ?? true);
const rulerOf = numbers => hoursOf(numbers.map(number => data.classes[number]), data.hours);
const meetsOn = day => number => data.classes[number].days.includes(day) && isHeld(number);

// What else keeps a room from being free: its closures, and the classes in its whole or its parts.
function blocksOf(room) {
  const { kin, closed } = data.rooms[room] ?? { kin: [], closed: [] };
  return [...closed, ...kin.flatMap(other => views.get("room")[other][1])];
}

// A meeting whose box hides some of its lines says so. It is measured only once it is in sight.
const cutMarker = new ResizeObserver(entries => {
  const areCut = entries.map(({ target }) => target.scrollWidth > target.clientWidth);
  entries.forEach(({ target }, n) => target.classList.toggle("cut", areCut[n]));
});

function drawMeeting({ number, lane, lanes }, first, members, name) {
  const item = data.classes[number];
  const clashes = clashesOf[number].filter(clash => !["student", "group"].includes(kind) || members.includes(clash.other));
  const when = [item.span.replace(/(?<=:\d\d)-/, "–"), kind === "room" ? "" : item.room];
  const groups = kind === "group" && item.groups === name ? "" : item.groups;
  const lines = [item.weeks, groups, item.title, kind === "instructor" ? "" : item.who];
  const nameLines = Math.max(1, Math.floor((item.end - item.start) / LINE) - 2); // the time and room must show too
  const line = text => element("span", { textContent: text });
  const links = clashes.map(({ other, students, pair }) =>
    element("a", { href: `#pair-${pair}`, textContent: `! ${data.classes[other].id} (${students})` }));
  return element("div", { className: clashes.length ? "meeting clash" : "meeting", tabIndex: 0 },
    [element("b", { textContent: item.id }), line(when.filter(Boolean).join(", ")), ...links.slice(0, 1),
      ...lines.filter(Boolean).map(line), ...links.slice(1)],
    { top: item.start - first, length: item.end - item.start, lane, lanes, "name-lines": nameLines });
}

function drawBlock({ number, lane, lanes }, first) {
  const item = data.classes[number];
  const lines = [item.span.replace(/(?<=:\d\d)-/, "–"), item.weeks].filter(Boolean);
  return element("div", { className: item.closed ? "meeting closed" : "meeting blocked", tabIndex: 0 },
    [element("b", { textContent: item.closed ? item.id : `${item.id} in ${item.room}` }),
      ...lines.map(textContent => element("span", { textContent }))],
    { top: item.start - first, length: item.end - item.start, lane, lanes, "name-lines": 2 });
}

function drawWeek(index) {
  const [name, members] = views.get(kind)[index];
  const own = members.filter(number => data.classes[number].days && isHeld(number));
  const blocks = kind === "room" ? blocksOf(index).filter(isHeld) : [];
  const placed = [...own, ...blocks];
  const unplaced = members.filter(number => !data.classes[number].days).map(number => data.classes[number].id);
  const heading = [`${kind[0].toUpperCase()}${kind.slice(1)} ${name} `, element("small", {}, [data.weeks[termWeek] ?? ""])];
  const article = element("article", {}, [element("h3", {}, heading)]);
  if (unplaced.length) article.append(element("p", { textContent: `Not placed: ${unplaced.join(", ")}` }));
  if (!own.length && !unplaced.length) article.append(element("p", { textContent: "No classes." }));
  if (!placed.length) return article;
  const { first, minutes, marks } = rulerOf(placed);
  const days = data.days.map((_, day) => layOut(placed.filter(meetsOn(day)), data.classes));
  const block = meeting => blocks.includes(meeting.number) ? drawBlock(meeting, first) : drawMeeting(meeting, first, members, name);
  const column = (className, textContent, children) => element("div", { className },
    [element("h4", { textContent }), element("div", { className: "column" }, children)]);
  const toScale = () => element("div", { className: "week" },
    [column("ruler", "", marks()), ...days.map((meetings, day) => column("day", data.days[day], meetings.map(block)))], { minutes });
  article.append(days.flat().some(({ lanes }) => lanes > MOST_LANES) ? drawCrowded(days, block) : toScale());
  return article;
}

// A row for each start, with the meetings of a cell one below the other. In a room's week, a meeting is
// named again in each later row that it covers, since an empty cell would pass for free.
function drawCrowded(days, block) {
  const startOf = ({ number }) => data.classes[number].start;
  const goingOn = (meetings, start) => meetings.map(({ number }) => data.classes[number])
    .filter(item => kind === "room" && item.start < start && start < item.end)
    .map(item => element("div", { className: "note", textContent: `(${item.id}) ${item.weeks}` }));
  const cell = (meetings, start) =>
    element("td", {}, [...goingOn(meetings, start), ...meetings.filter(meeting => startOf(meeting) === start).map(block)]);
  const rows = [...new Set(days.flat().map(startOf))].sort((a, b) => a - b).map(start =>
    element("tr", {}, [element("th", { scope: "row" }, [data.hours[start] ?? clock(start)]),
      ...days.map(meetings => cell(meetings, start))]));
  const head = element("tr", {}, ["", ...data.days].map(label => element("th", { scope: "col" }, [label])));
  return element("div", { className: "scroll wide" },
    [element("table", { className: "crowded" }, [element("thead", {}, [head]), element("tbody", {}, rows)])]);
}

// One day, with the rooms down the side. A room is greyed while it is closed, or its whole or a part is in use.
function drawAllRooms(day, { first, minutes, marks }) {
  const rooms = views.get("room");
  const row = (tag, cells, track, lanes = 1) => element("tr", {},
    [element("th", { scope: tag === "td" ? "row" : "col" }, cells), element(tag, {}, [element("div", { className: "track" }, track, { lanes })])]);
  const rows = rooms.map(([name, own], index) => {
    const seats = data.rooms[index]?.seats ?? null;
    const meetings = layOut([...own, ...blocksOf(index)].filter(meetsOn(day)), data.classes);
    const blocks = meetings.map(({ number, lane }) => {
      const item = data.classes[number], isOwn = own.includes(number);
      const lines = isOwn || item.closed ? [(termWeek < 0 && item.weeks) || item.span] : [`in ${item.room}`];
      const title = [item.id, item.title, item.span, item.weeks, item.groups, item.who].filter(Boolean).join("\n");
      const className = isOwn ? "booking" : item.closed ? "booking closed" : "booking blocked";
      return element("a", { className, href: item.closed ? `#room=${index}` : `#class=${number}`, title },
        [element("b", { textContent: item.id }), ...lines], { top: item.start - first, length: item.end - item.start, lane });
    });
    const lanes = meetings.reduce((most, meeting) => Math.max(most, meeting.lanes), 1);
    return row("td", [name, element("small", { textContent: seats === null ? "" : ` ${seats}` })], blocks, lanes);
  });
  const head = element("thead", {}, [row("th", [data.days[day], termWeek < 0 ? "" : `, week ${termWeek + 1}`], marks())]);
  return element("div", { className: "scroll wide" },
    [element("table", { className: "master" }, [head, element("tbody", {}, rows)], { minutes })]);
}

const booked = (views.get("room") ?? []).flatMap(([, members], index) => [...members, ...blocksOf(index)]);

function drawDays() {
  document.getElementById("master")?.replaceChildren(...shownDays.map(day => drawAllRooms(day, rulerOf(booked))));
}

function offerDays() {
  const days = [...data.days.keys()].filter(day => booked.some(number => data.classes[number].days.includes(day)));
  offerButtons(document.getElementById("days"), [...days.map(day => [data.days[day], [day]]), ["All days", days]], shown => {
    shownDays = shown;
    drawDays();
  });
}

function offerWeeks() {
  const selects = document.querySelectorAll(".term-week");
  for (const select of selects) {
    select.append(...["All weeks", ...data.weeks].map(label => new Option(label)));
    select.hidden = false;
    select.onchange = () => {
      termWeek = select.selectedIndex - 1;
      for (const other of selects) other.selectedIndex = termWeek + 1;
      draw();
      drawDays();
    };
  }
}

function draw() {
  cutMarker.disconnect();
  const shown = [...(every.checked ? choice.options : choice.selectedOptions)];
  grids.replaceChildren(shown.length
    ? element("div", {}, shown.map(option => drawWeek(Number(option.value))))
    : element("p", { textContent: `No ${kind} matches.` }));
  for (const meeting of grids.querySelectorAll(".week .meeting")) cutMarker.observe(meeting);
}

function list(chosen) {
  const isMentioned = (number, wanted) => folded(`${data.classes[number].id}|${data.classes[number].title}`).includes(wanted);
  offerChoices(kind, matchesOf(views.get(kind), search.value, isMentioned), chosen);
  draw();
}

function followLink() {
  const [, target, number] = location.hash.match(/^#(class|room|group|student)=(\d+)$/) ?? [];
  if (!target) return;
  kind = target === "class" ? "course" : target;
  search.value = "";
  every.checked = false;
  list(target !== "class" ? Number(number) : views.get(kind).findIndex(([, members]) => members.includes(Number(number))));
  document.getElementById("weeks").scrollIntoView();
}

for (const name of views.keys()) {
  document.getElementById("kinds").append(element("button", { textContent: name, onclick() { kind = name; list(); } }));
}
search.oninput = () => list();
choice.onchange = every.onchange = draw;
addEventListener("hashchange", followLink);
list();
if (document.getElementById("master")) offerDays();
if (data.weeks.length) offerWeeks();
followLink();
