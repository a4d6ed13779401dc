// What the page knows, and the requests that keep it up to date. The server has the only true copy.
import { dashed, notify } from "./words.js";

export const page = {
  outline: null, // what no move changes
  state: null,
  classes: [], // each with its place, and after them the rooms' closures
  views: new Map(), // kind -> [name, classes] of each week
  problems: [],
  view: { kind: "course", index: 0 }, // the index of "rooms" is a day
  termWeek: -1,
  keepsToRoom: true,
  selected: null,
  details: null, // of the selected class
  isLifted: false,
};

// The topics are "state", "view", "lift", "selection", "details", "problems" and "progress".
const topics = new EventTarget();
export const on = (names, listener) =>
  names.split(" ").forEach(name => topics.addEventListener(name, () => listener()));
export const announce = name => topics.dispatchEvent(new Event(name));

const GONE =
  "The editor does not answer. Your edits are kept: run softtt edit again, and it will offer them.";
const QUIET_SHARE = 0.02; // A day with fewer of the classes than this gets a narrow column.
const [IDLE_POLL, MENDING_POLL] = [1500, 250]; // milliseconds

// Resolves once the next frame is on the screen. What can wait until then should.
export const painted = () => new Promise(resolve => requestAnimationFrame(() => setTimeout(resolve)));

export class Refusal extends Error {
  constructor(answer) {
    super(answer.text);
    this.answer = answer;
  }
}

export async function ask(name, body = {}) {
  const request = {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  };
  let response, answer;
  try {
    response = await fetch(`api/${name}`, request);
    answer = await response.json();
  } catch {
    throw new Refusal({ refusal: "gone", text: GONE });
  }
  if (!response.ok) throw new Refusal(answer);
  return answer;
}

// Changes go one after another. A body may be a function, which is then called in its turn.
let queue = Promise.resolve();
function inTurn(task) {
  const done = queue.then(task);
  queue = done.catch(() => {});
  return done;
}

export const send = (name, body = {}) =>
  inTurn(async () => {
    const fields = typeof body === "function" ? body() : body;
    if (!fields) return null;
    try {
      return await adopt(await ask(name, { ...fields, revision: page.state.revision }));
    } catch (error) {
      if (["stale", "busy"].includes(error.answer?.refusal)) await refresh();
      throw error;
    }
  });

export const refresh = async () => adopt(await ask("state"));

const withPlace = (item, place) => ({
  ...item,
  ...place,
  roomIndex: place?.room ?? null,
  room: place ? roomNames(place) : "",
});

export async function loadOutline() {
  const outline = await ask("outline");
  page.views = new Map(outline.views);
  const lessons = outline.classes.filter(item => !item.closed),
    places = lessons.flatMap(item => item.place ?? []);
  const byWeeks = [...Map.groupBy(places, place => place.weeks)];
  const meetingsOn = day => places.filter(place => place.days.includes(day)).length;
  page.outline = {
    ...outline,
    lessons: lessons.length,
    placed: outline.classes.map(item => (item.closed ? item : withPlace(item, item.place))),
    usualWeeks: byWeeks.find(([, alike]) => 2 * alike.length > places.length)?.[0] ?? "",
    isQuiet: outline.days.map((_, day) => meetingsOn(day) < places.length * QUIET_SHARE - 1),
  };
}

const namesIn = ({ classes, views, days, weeks, periods }) =>
  JSON.stringify([
    periods,
    classes.map(item => item.id),
    views.map(([, all]) => all.map(([name]) => name)),
    days,
    weeks,
  ]);

async function adopt(state) {
  if (page.outline.edition !== state.edition) {
    const before = namesIn(page.outline);
    await loadOutline();
    // Work that is taken up may be on an earlier input, in which a number stands for something else.
    if (namesIn(page.outline) !== before) {
      location.reload();
      await new Promise(() => {});
    }
  }
  const { outline } = page,
    classes = [...outline.placed];
  for (const [number, place] of Object.entries(state.places))
    classes[number] = withPlace(outline.classes[number], place);
  for (const [number, lock] of Object.entries(state.locks)) classes[number] = { ...classes[number], lock };
  for (const [number, origin] of Object.entries(state.origins))
    classes[number] = { ...classes[number], origin };
  if (page.views.has("room")) {
    const weeks = page.views.get("room").map(([name]) => [name, []]);
    classes.forEach((item, number) => {
      for (const [room] of item.rooms ?? [[item.roomIndex]]) weeks[room]?.[1].push(number);
    });
    page.views.set("room", weeks);
  }
  Object.assign(page, { state, classes });
  page.isLifted = false;
  announce("state");
  painted().then(() => Promise.all([loadDetails(), loadProblems()]));
  return state;
}

async function loadProblems() {
  const { state } = page,
    { problems } = await ask("problems");
  if (state !== page.state) return;
  page.problems = problems;
  announce("problems");
}

export async function loadDetails() {
  const { state, selected } = page;
  if (selected === null || (page.details?.state === state && page.details.lesson === selected)) return;
  const details = await ask("details", { lesson: selected });
  if (state !== page.state || selected !== page.selected) return;
  page.details = { ...details, state, lesson: selected };
  announce("details");
}

// Follows the search, and any change that another tab makes.
export async function watch() {
  let isGone = false;
  let wake;
  on("state", () => page.state.mending && wake());
  for (;;) {
    await new Promise(resume => {
      wake = resume;
      setTimeout(resume, page.state.mending ? MENDING_POLL : IDLE_POLL);
    });
    try {
      const status = await ask("status");
      if (isGone) notify("");
      isGone = false;
      await inTurn(() => follow(status));
    } catch (error) {
      isGone = true;
      notify(error.message, true);
    }
  }
}

async function follow(status) {
  if (status.revision > page.state.revision) {
    const wasMending = page.state.mending,
      state = await refresh();
    if (!state.mending)
      notify(wasMending ? state.mending_outcome : "The timetable was changed in another tab.");
  } else if (status.mending && page.state.mending) {
    page.state.mending = status.mending;
    announce("progress");
  }
}

export const roomName = index => page.views.get("room")?.[index]?.[0] ?? "";
// Only an exam has `rooms`, each with the number of students who sit there.
export const roomNames = ({ room, rooms = [[room]] }) => rooms.map(([index]) => roomName(index)).join(", ");

// The page calls an exam a class too, but not in what it shows.
export const isExams = () => page.outline.noun === "exam";
export const aNoun = () => (isExams() ? "an exam" : "a class");
export const viewKinds = () =>
  [...(isExams() ? ["session", "department"] : []), "group", "instructor", "room", "course"].filter(kind =>
    page.views.has(kind),
  );

// Names a place for a class. The weeks are left out where they do not change.
export function placeName(place, lesson = page.selected) {
  const { label, weeks } = place,
    rooms = roomNames(place);
  const when = weeks && weeks === page.classes[lesson]?.weeks ? label.replace(` ${weeks}`, "") : label;
  return dashed(when) + (rooms && ` in ${rooms}`);
}

export const isHeld = item => page.termWeek < 0 || (item.held?.includes(page.termWeek) ?? true);

// Lists the classes of the main view.
export function shownClasses() {
  const { kind, index } = page.view;
  const all =
    kind === "rooms"
      ? [...new Set(page.views.get("room").flatMap(([, members]) => members))]
      : page.views.get(kind)[index]?.[1];
  return (all ?? []).filter(
    number => isHeld(page.classes[number]) && (kind !== "rooms" || page.classes[number].days.includes(index)),
  );
}

// Lists the weeks that a class is in. Of a year and its subgroups, those that the class names come first.
export function weeksOf(number) {
  const named = page.classes[number].groups.split(/, | and | of /);
  return viewKinds().flatMap(kind => {
    const weeks = page.views
      .get(kind)
      .flatMap(([name, members], index) => (members.includes(number) ? [{ kind, index, name }] : []));
    return kind === "group" ? weeks.sort((a, b) => named.includes(b.name) - named.includes(a.name)) : weeks;
  });
}

export function show({ kind, index }) {
  page.view = { kind, index };
  announce("view");
}

// Turns to a view that has the class, and keeps to the same kind of view if it can.
export function turnTo(number) {
  const item = page.classes[number],
    { kind } = page.view;
  if (!isHeld(item)) page.termWeek = -1;
  if (shownClasses().includes(number)) return;
  if (kind === "rooms" && item.room && item.days.length) page.view = { kind, index: item.days[0] };
  else page.view = weeksOf(number).find(week => week.kind === kind) ?? weeksOf(number)[0];
}

export function select(number, isLifted = false) {
  Object.assign(page, { selected: number, isLifted });
  if (isLifted) announce("lift");
  announce("selection");
}

export function reveal(number) {
  turnTo(number);
  select(number);
  const node =
    document.querySelector(`#tray [data-lesson="${number}"]`) ??
    document.querySelector(`#board [data-lesson="${number}"]`);
  node?.scrollIntoView({ block: "nearest", inline: "nearest" });
  return node;
}
