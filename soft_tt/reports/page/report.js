"use strict";
// Draws the week grids. Users' text only ever becomes text nodes.
const data = JSON.parse(document.getElementById("data").textContent);
const views = new Map(data.views);
const [search, choice, every, grids] = ["search", "choice", "every", "grids"].map(id => document.getElementById(id));
const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const clashesOf = data.classes.map(() => []);
data.clashes.forEach(([a, b, students], pair) => {
  clashesOf[a].push({ other: b, students, pair });
  clashesOf[b].push({ other: a, students, pair });
});
let kind = data.views[0][0];

function element(tag, properties = {}, children = [], variables = {}) {
  const node = Object.assign(document.createElement(tag), properties);
  for (const child of children) node.append(child);
  for (const [name, value] of Object.entries(variables)) node.style.setProperty(`--${name}`, value);
  return node;
}

const clock = minutes => [Math.floor(minutes / 60), minutes % 60].map(n => String(n).padStart(2, "0")).join(":");
const folded = text => text.normalize("NFD").replace(/[\u0300-\u036f\s]/g, "").toLowerCase();

// Meetings that overlap stand side by side.
function layOut(numbers) {
  const placed = [];
  let cluster = [], laneEnds = [];
  for (const number of numbers.sort((a, b) => data.classes[a].start - data.classes[b].start)) {
    const { start, end } = data.classes[number];
    if (laneEnds.every(laneEnd => laneEnd <= start)) [cluster, laneEnds] = [[], []];
    const free = laneEnds.findIndex(laneEnd => laneEnd <= start);
    const meeting = { number, lane: free < 0 ? laneEnds.length : free };
    laneEnds[meeting.lane] = end;
    cluster.push(meeting);
    placed.push(meeting);
    for (const member of cluster) member.lanes = laneEnds.length;
  }
  return placed;
}

function drawMeeting({ number, lane, lanes }, first, members) {
  const item = data.classes[number];
  const clashes = clashesOf[number].filter(clash => kind !== "student" || members.includes(clash.other));
  const when = [`${clock(item.start)}–${clock(item.end)}`, kind === "room" ? "" : item.room];
  const lines = [item.title, item.weeks && `weeks ${item.weeks}`, kind === "instructor" ? "" : item.who];
  const line = text => element("span", { textContent: text });
  const links = clashes.map(({ other, students, pair }) =>
    element("a", { href: `#pair-${pair}`, textContent: `! ${data.classes[other].id} (${students})` }));
  return element("div", { className: clashes.length ? "meeting clash" : "meeting", tabIndex: 0 },
    [element("b", { textContent: item.id }), line(when.filter(Boolean).join(", ")), ...links.slice(0, 1),
      ...lines.filter(Boolean).map(line), ...links.slice(1)],
    { top: item.start - first, length: item.end - item.start, lane, lanes });
}

function drawWeek([name, members]) {
  const placed = members.filter(number => data.classes[number].days);
  const unplaced = members.filter(number => !data.classes[number].days).map(number => data.classes[number].id);
  const article = element("article", {}, [element("h3", { textContent: `${kind[0].toUpperCase()}${kind.slice(1)} ${name}` })]);
  if (unplaced.length) article.append(element("p", { textContent: `Not placed: ${unplaced.join(", ")}` }));
  if (!members.length) article.append(element("p", { textContent: "No classes." }));
  if (!placed.length) return article;
  const first = 60 * Math.floor(Math.min(...placed.map(number => data.classes[number].start)) / 60);
  const minutes = 60 * Math.ceil(Math.max(...placed.map(number => data.classes[number].end)) / 60) - first;
  const column = (className, heading, children) => element("div", { className },
    [element("h4", { textContent: heading }), element("div", { className: "column" }, children)]);
  const hours = Array.from({ length: minutes / 60 }, (_, hour) =>
    element("span", { textContent: clock(first + 60 * hour) }, [], { top: 60 * hour }));
  const days = data.days.map(day => column("day", DAYS[day],
    layOut(placed.filter(number => data.classes[number].days.includes(day))).map(meeting => drawMeeting(meeting, first, members))));
  article.append(element("div", { className: "week" }, [column("ruler", "", hours), ...days], { minutes }));
  return article;
}

function draw() {
  const shown = [...(every.checked ? choice.options : choice.selectedOptions)];
  grids.replaceChildren(shown.length
    ? element("div", {}, shown.map(option => drawWeek(views.get(kind)[option.value])))
    : element("p", { textContent: `No ${kind} matches.` }));
}

function list(chosen) {
  const wanted = folded(search.value);
  const mentions = number => folded(`${data.classes[number].id}|${data.classes[number].title}`).includes(wanted);
  const groups = views.get(kind).map(([name, members], index) => ({ name, members, index, at: folded(name).indexOf(wanted) }));
  const byName = groups.filter(group => group.at >= 0).sort((a, b) => (folded(b.name) === wanted) - (folded(a.name) === wanted));
  const byClass = groups.filter(group => group.at < 0 && group.members.some(mentions));
  const options = document.createDocumentFragment();
  for (const { name, index } of [...byName, ...byClass]) options.append(new Option(name, index, false, index === chosen));
  choice.replaceChildren(options);
  for (const button of document.querySelectorAll("#kinds button")) button.ariaPressed = button.textContent === kind;
  draw();
}

function followLink() {
  const [, target, number] = location.hash.match(/^#(class|room)=(\d+)$/) ?? [];
  if (!target) return;
  kind = target === "room" ? "room" : "course";
  search.value = "";
  every.checked = false;
  list(target === "room" ? Number(number) : views.get(kind).findIndex(([, members]) => members.includes(Number(number))));
  document.getElementById("weeks").scrollIntoView();
}

for (const name of views.keys()) {
  document.getElementById("kinds").append(element("button", { textContent: name, onclick() { kind = name; list(); } }));
}
search.oninput = () => list();
choice.onchange = every.onchange = draw;
addEventListener("hashchange", followLink);
list();
followLink();
