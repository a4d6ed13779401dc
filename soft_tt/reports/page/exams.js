// Draws an exam session by date and room, and the list of each room, group or person.
const data = JSON.parse(document.getElementById("data").textContent);
const views = new Map(data.views);
const [search, choice, every, grids, free] = ["search", "choice", "every", "grids", "free"].map(id => document.getElementById(id));
const MOST_LISTS = 3000; // at once; a session may have ten times as many students
const NO_ROOM = -1;
let kind = "exam", shownDates = [];
const counted = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
const dateOf = period => data.dates[data.periods[period].date];
const seatsOf = ({ seats }) => seats === null ? "" : `(${counted(seats, "seat")})`;
const cells = (tag, contents) => contents.map(content => element(tag, {}, [content].flat()));
const link = (target, number, textContent) => element("a", { href: `#${target}=${number}`, textContent });
const joined = nodes => nodes.flatMap((node, n) => n ? [", ", node] : [node]).flat();

// Who is in each room, by period.
const occupants = data.periods.map(() => new Map());
function occupy(room, period, occupant) {
  if (!occupants[period].has(room)) occupants[period].set(room, []);
  occupants[period].get(room).push(occupant);
}
data.exams.forEach(({ period, rooms, students: all }, number) => {
  if (period === null) return;
  for (const [room, students] of rooms.length ? rooms : [[NO_ROOM, all]]) occupy(room, period, { number, students });
});
for (const [room, period, number, students] of data.overruns) occupy(room, period, { number, students, isOverrun: true });

function drawSitting({ number, students, isOverrun }, period) {
  const exam = data.exams[number], isSplit = students < exam.students && !isOverrun;
  const until = isOverrun ? "extra time" : exam.span === data.periods[period].span ? "" : `to ${exam.span.split("-")[1]}`;
  const facts = [isSplit ? `${students} of ${exam.students}` : String(students), until].filter(Boolean).join(", ");
  const className = isOverrun ? "sitting overrun" : exam.hurt ? "sitting clash" : "sitting";
  const title = [exam.id, exam.title, exam.span, counted(exam.students, "student"), exam.who].filter(Boolean).join("\n");
  return element("a", { className, href: `#exam=${number}`, title },
    [element("b", { textContent: `${exam.hurt ? "! " : ""}${exam.id}` }), ` (${facts}) `, element("span", { textContent: exam.title })]);
}

function drawCell(room, period) {
  const present = occupants[period].get(room) ?? [], { seats = null, closed = [] } = data.rooms[room] ?? {};
  const taken = present.reduce((sum, { students }) => sum + students, 0), isOver = seats !== null && taken > seats;
  const cell = element("td", {}, present.map(occupant => drawSitting(occupant, period)));
  if (seats !== null && (present.length > 1 || isOver)) {
    cell.append(element("small", { className: isOver ? "taken over" : "taken", textContent: `${taken} of ${counted(seats, "seat")}` }));
  }
  if (!present.length && closed.includes(period)) Object.assign(cell, { className: "closed", textContent: "closed" });
  return cell;
}

// One date, with the rooms down the side and its periods across.
function drawDate(date) {
  const periods = [...data.periods.keys()].filter(period => data.periods[period].date === date);
  const isUsed = room => periods.some(period => occupants[period].has(room));
  const rooms = [...data.rooms.keys(), NO_ROOM].filter(room => isUsed(room) || (free.checked && room !== NO_ROOM));
  const name = room => room === NO_ROOM ? ["No room"]
    : [link("room", room, data.rooms[room].id), " ", element("small", { textContent: seatsOf(data.rooms[room]) })];
  const rows = rooms.map(room =>
    element("tr", {}, [element("th", { scope: "row" }, name(room)), ...periods.map(period => drawCell(room, period))]));
  const heading = period => {
    const exams = data.exams.filter(exam => exam.period === period);
    const students = counted(exams.reduce((sum, exam) => sum + exam.students, 0), "student");
    return [data.periods[period].span, element("small", { textContent: exams.length ? `${counted(exams.length, "exam")}, ${students}` : "no exams" })];
  };
  const head = element("tr", {}, cells("th", [data.dates[date], ...periods.map(heading)]));
  return element("div", { className: "scroll wide" },
    [element("table", { className: "session" }, [element("thead", {}, [head]), element("tbody", {}, rows)], { periods: periods.length })]);
}

function drawDates() {
  document.getElementById("master").replaceChildren(...shownDates.map(drawDate));
}

// The last columns of a list: where an exam is, and who sits there.
function placeOf(exam, index, own) {
  const room = number => link("room", number, data.rooms[number].id);
  if (kind === "student") return own ? [own[0] === null ? "" : room(own[0]), String(own[1] ?? "")] : ["no seat", ""];
  const rooms = joined(exam.rooms.map(([number, students]) => exam.rooms.length > 1 ? [room(number), ` (${students})`] : room(number)));
  const here = kind === "room" && exam.rooms.length > 1 ? `${exam.rooms.find(([number]) => number === index)[1]} of ` : "";
  return [rooms, `${here}${exam.students.toLocaleString("en")}`];
}

function drawNotes({ notes, more }) {
  const lines = notes.map(([text, cost]) =>
    element("li", { className: cost === null ? "trouble" : "" }, [text, cost ? element("small", { textContent: ` (cost ${cost.toLocaleString("en")})` }) : ""]));
  return element("ul", {}, [...lines, ...(more ? [element("li", { textContent: `and ${more} more` })] : [])]);
}

function drawList(index) {
  const [name, members, seats] = views.get(kind)[index];
  const entries = members.map((number, n) => ({ number, exam: data.exams[number], own: seats?.[n] }));
  const placed = entries.filter(({ exam }) => exam.period !== null).sort((a, b) => a.exam.period - b.exam.period);
  const unplaced = entries.filter(({ exam }) => exam.period === null).map(({ exam }) => exam.id);
  const article = element("article", {}, [element("h3", { textContent: `${kind[0].toUpperCase()}${kind.slice(1)} ${name}` })]);
  const rows = placed.map(({ number, exam, own }, n) => {
    const date = n && dateOf(placed[n - 1].exam.period) === dateOf(exam.period) ? "" : dateOf(exam.period);
    const clashes = kind === "student" && placed.some(other => other.number !== number && other.exam.period === exam.period);
    const about = [exam.title, exam.courses, kind === "instructor" ? "" : exam.who].filter(Boolean).join(", ");
    const what = [link("exam", number, exam.id), " ", element("span", { textContent: about }),
      clashes ? element("b", { className: "trouble", textContent: " ! clash" }) : ""];
    return element("tr", {}, cells("td", [date, own?.[2] ?? exam.span, what, ...placeOf(exam, index, own)]));
  });
  const head = element("tr", {}, cells("th", ["Date", "Time", "Exam", "Room", kind === "student" ? "Seat" : "Students"]));
  for (const row of [head, ...rows]) row.lastChild.className = "figure";
  if (rows.length) article.append(element("table", { className: "agenda" }, [element("thead", {}, [head]), element("tbody", {}, rows)]));
  if (unplaced.length) article.append(element("p", { className: "trouble", textContent: `Not placed: ${unplaced.join(", ")}` }));
  if (!entries.length) article.append(element("p", { textContent: "No exams." }));
  if (kind === "exam") article.append(drawNotes(entries[0].exam));
  return article;
}

function draw() {
  const shown = [...(every.checked ? choice.options : choice.selectedOptions)].filter(option => !option.disabled);
  const lists = shown.map(option => drawList(Number(option.value)));
  const rest = every.checked && choice.lastChild?.disabled ? [element("p", { textContent: choice.lastChild.text })] : [];
  grids.replaceChildren(shown.length ? element("div", {}, [...rest, ...lists]) : element("p", { textContent: `No ${kind} matches.` }));
}

const mentions = data.exams.map(({ id, title, courses }) => folded(`${id}|${title}|${courses}`));

function list(chosen) {
  const found = matchesOf(views.get(kind), search.value, (number, wanted) => mentions[number].includes(wanted));
  const offered = found.filter(({ index }, n) => n < MOST_LISTS || index === chosen);
  offerChoices(kind, offered, chosen);
  if (offered.length < found.length) {
    choice.append(Object.assign(new Option(`Search for the other ${counted(found.length - offered.length, kind)}.`), { disabled: true }));
  }
  draw();
}

function followLink() {
  const [, target, number] = location.hash.match(/^#(exam|room|student)=(\d+)$/) ?? [];
  if (!views.has(target)) return;
  kind = target;
  search.value = "";
  every.checked = false;
  list(Number(number));
  document.getElementById("lists").scrollIntoView();
}

const dates = [...data.dates.keys()];
offerButtons(document.getElementById("days"), [...dates.map(date => [data.briefDates[date], [date]]), ["All dates", dates]],
  shown => { shownDates = shown; drawDates(); });
for (const name of views.keys()) {
  document.getElementById("kinds").append(element("button", { textContent: name, onclick() { kind = name; list(); } }));
}
free.parentElement.hidden = !data.rooms.length;
free.onchange = drawDates;
search.oninput = () => list();
choice.onchange = every.onchange = draw;
addEventListener("hashchange", followLink);
list();
followLink();
