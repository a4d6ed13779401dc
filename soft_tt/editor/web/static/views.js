// Chooses what the main grid shows: the kind of view, whose week, and the search.
import { answer, openDialog } from "./dialogs.js";
import { edit } from "./dropping.js";
import {
  aNoun,
  announce,
  isExams,
  on,
  page,
  reveal,
  show,
  shownClasses,
  viewKinds,
  weeksOf,
} from "./store.js";
import { button, byId, capitalised, counted, dashed, keyed, notify, refill, text } from "./words.js";

const LOCKS = [
  ["both", "Lock time and room"],
  ["time", "Lock only the time"],
  ["room", "Lock only the room"],
  [null, "Unlock"],
];
const CLEAR_LANES = 2;
const MOST_FOUND = 30;
const [choice, search, found] = ["choice", "search", "found"].map(byId);
const lastIndex = new Map();
const collator = new Intl.Collator(undefined, { numeric: true });

// Picks the week to begin with: the fullest of those that are easy to read. A year's week, with all
// its subgroups side by side, is not.
function fullest(kind) {
  const { placed, days } = page.outline;
  const lanes = (members, day) =>
    layOut(
      members.filter(number => placed[number].days?.includes(day)),
      placed,
    );
  const isClear = members =>
    isExams() || days.every((_, day) => lanes(members, day).every(({ lane }) => lane < CLEAR_LANES));
  const sizes = page.views.get(kind).map(([, members]) => (isClear(members) ? members.length : 0));
  return Math.max(0, sizes.indexOf(Math.max(...sizes)));
}

// Keeps the selected class in sight where it can.
function showKind(kind) {
  const item = page.classes[page.selected];
  const own =
    kind === "rooms"
      ? item?.days?.[0]
      : item && weeksOf(page.selected).find(week => week.kind === kind)?.index;
  show({ kind, index: own ?? lastIndex.get(kind) ?? (kind === "rooms" ? 0 : fullest(kind)) });
  document.querySelector("#board .selected")?.scrollIntoView({ block: "center", inline: "nearest" });
}

// The address keeps the view, so that a reload comes back to it.
export function firstView() {
  const [, kind, index] = location.hash.match(/^#(\w+)=(\d+)$/) ?? [],
    weeks = page.views,
    { days } = page.outline;
  if (kind === "rooms" ? weeks.has("room") && days[index] : weeks.get(kind)?.[index])
    return { kind, index: Number(index) };
  const [first] = viewKinds();
  return { kind: first, index: fullest(first) };
}

let listedKind = "";
function drawToolbar() {
  const { kind, index } = page.view,
    { days, weeks } = page.outline;
  const kinds = [...viewKinds(), ...(page.views.has("room") ? ["rooms"] : [])];
  refill(
    byId("kinds"),
    kinds.map(name =>
      keyed(
        name,
        button(name === "rooms" ? "All rooms" : capitalised(name), () => showKind(name), {
          ariaPressed: name === kind,
        }),
      ),
    ),
  );
  refill(
    byId("days"),
    days.map((label, day) =>
      keyed(
        day,
        button(label, () => show({ kind, index: day }), { ariaPressed: day === index }),
      ),
    ),
  );
  // A session has too many dates for a button each.
  const hasDayButtons = kind === "rooms" && !isExams();
  byId("days").hidden = !hasDayButtons;
  byId("room-only").hidden = kind !== "room";
  choice.hidden = hasDayButtons || kind === "session";
  choice.ariaLabel = kind === "rooms" ? "Date" : "Whose timetable";
  search.placeholder = `Find ${aNoun()}, person, group or room  ( / )`;
  if (listedKind !== kind) {
    const names = kind === "rooms" ? days : page.views.get(kind).map(([name]) => name),
      options = names.map((name, number) => new Option(name, number));
    if (kind !== "rooms") options.sort((a, b) => collator.compare(a.text, b.text));
    choice.replaceChildren(...options);
    listedKind = kind;
  }
  choice.value = index;
  if (!byId("term-week").length)
    byId("term-week").append(...["All weeks", ...weeks].map(label => new Option(label)));
  Object.assign(byId("term-week"), { hidden: !weeks.length, selectedIndex: page.termWeek + 1 });
  lastIndex.set(kind, index);
  if (location.hash !== `#${kind}=${index}`) history.replaceState(null, "", `#${kind}=${index}`);
}

function matches() {
  const wanted = folded(search.value);
  const classes = page.classes.slice(0, page.outline.lessons).map((item, number) => ({
    kind: page.outline.noun,
    name: item.id,
    more: item.title,
    note: [item.title, dashed(item.label ?? "in the tray")].filter(Boolean).join(", "),
    go: () => reveal(number)?.focus(),
  }));
  const weeks = viewKinds().flatMap(kind =>
    page.views.get(kind).map(([name], index) => ({
      kind,
      name,
      more: "",
      go: () => show({ kind, index }),
    })),
  );
  const rank = ({ name, more }) =>
    [
      folded(name) === wanted,
      folded(name).startsWith(wanted),
      folded(`${name}|${more}`).includes(wanted),
    ].indexOf(true);
  // A class comes before its course, and after any other week whose name fits as well.
  const all = [
    ...weeks.filter(week => week.kind !== "course"),
    ...classes,
    ...weeks.filter(week => week.kind === "course"),
  ];
  return all
    .map(match => ({ ...match, rank: rank(match) }))
    .filter(match => match.rank >= 0)
    .sort((a, b) => a.rank - b.rank);
}

function setOpen(isOpen) {
  found.hidden = !isOpen;
  search.ariaExpanded = isOpen;
}

function highlight(row) {
  for (const other of found.children) other.ariaSelected = other === row;
  search.setAttribute("aria-activedescendant", row.id);
  row.scrollIntoView({ block: "nearest" });
}

function drawFound() {
  setOpen(Boolean(search.value.trim()));
  if (found.hidden) return;
  const rows = matches()
    .slice(0, MOST_FOUND)
    .map(({ kind, name, note, go }, n) =>
      element(
        "div",
        {
          id: `found-${n}`,
          role: "option",
          onclick() {
            search.value = "";
            search.blur();
            go();
          },
        },
        [text("small", kind), text("b", name), text("span", note ?? "")],
      ),
    );
  found.replaceChildren(...(rows.length ? rows : [text("p", "Nothing matches.", "hint")]));
  if (rows.length) highlight(rows[0]);
}

search.oninput = search.onfocus = drawFound;
search.onblur = () => setOpen(false);
found.onmousedown = event => event.preventDefault(); // The search must keep the focus until the click has landed.
search.onkeydown = event => {
  const row = found.hidden ? null : found.querySelector("[aria-selected=true]");
  const next = { ArrowDown: row?.nextElementSibling, ArrowUp: row?.previousElementSibling }[event.key];
  if (next) highlight(next);
  else if (event.key === "Enter") row?.click();
  else if (event.key === "Escape") search.blur();
  else return;
  event.preventDefault();
};
choice.onchange = () => show({ kind: page.view.kind, index: Number(choice.value) });
byId("term-week").onchange = ({ target }) => {
  page.termWeek = target.selectedIndex - 1;
  announce("view");
};
byId("room-only").onchange = ({ target }) => {
  page.keepsToRoom = target.checked;
  announce("view");
};
byId("lock-shown").onclick = () => {
  const lessons = shownClasses().filter(number => page.classes[number].days);
  if (!lessons.length) return notify(`No ${page.outline.noun} is shown.`);
  openDialog(
    `Lock the ${counted(lessons.length, page.outline.noun)} in this view`,
    LOCKS.map(([lock, name]) =>
      button(
        name,
        answer(() => edit("lock", { lessons, lock })),
        { className: "row" },
      ),
    ),
  );
};
on("state view selection", drawToolbar);
