// The costs, the card of the selected class, the problems and the history.
import { answer, openDialog } from "./dialogs.js";
import { dropOn, edit, suggest, toTray } from "./dropping.js";
import { liftByKeys } from "./lifting.js";
import { headline } from "./marks.js";
import { chooseInstructor } from "./staffing.js";
import { chooseRooms, seating } from "./splitting.js";
import { aNoun, ask, isExams, on, page, reveal, roomName, send, shownClasses } from "./store.js";
import {
  button,
  byId,
  capitalised,
  change,
  counted,
  dashed,
  figure,
  keyed,
  notify,
  refill,
  text,
} from "./words.js";

const PROBLEMS_AT_ONCE = 60;
const MOST_LINKS = 6;
const PROBLEM_SIGNS = { unplaced: "✕", fault: "✕", clash: "!", rule: "§", cost: "·", moved: "↪" };

function drawCosts() {
  const { costs, original_costs: original } = page.state,
    before = new Map(original.parts);
  const cell = (name, was, now, className = "") =>
    element("div", { className }, [
      text("dt", capitalised(name)),
      element(
        "dd",
        {},
        was === now
          ? [text("b", figure(now))]
          : [text("span", `${figure(was)} → `), text("b", figure(now)), change(now - was)],
      ),
    ]);
  const hard = (name, key) =>
    (costs[key] || original[key]) && cell(name, original[key], costs[key], costs[key] ? "alarm" : "");
  refill(byId("costs"), [
    cell("total cost", original.total, costs.total, "total"),
    hard("hard rules broken", "faults"),
    hard("not placed", "unplaced"),
    ...costs.parts.map(([name, cost]) => (cost || before.get(name)) && cell(name, before.get(name), cost)),
  ]);
}

export function toggleLock(lesson, part) {
  const { lock } = page.classes[lesson];
  const has = { time: lock === "time" || lock === "both", room: lock === "room" || lock === "both" };
  if (part) has[part] = !has[part];
  else has.time = has.room = !lock;
  return edit("lock", {
    lessons: [lesson],
    lock: has.time && has.room ? "both" : has.time ? "time" : has.room ? "room" : null,
  });
}

// A closed list changes with every arrow key, so a room is chosen in a dialog.
function chooseRoom(lesson) {
  const rows = page.details.rooms
    .map(mark => ({ ...mark, asked: mark.room }))
    .map(mark => {
      const seats = page.outline.rooms[mark.room]?.seats ?? null;
      const name = [
        text("b", roomName(mark.room) || "No room"),
        text(
          "small",
          [seats === null ? "" : counted(seats, "seat"), ...mark.reasons.slice(0, 1)]
            .filter(Boolean)
            .join("; "),
        ),
      ];
      const onclick = answer(() => dropOn(lesson, mark));
      return element("button", { className: "row", onclick }, [
        element("div", {}, name),
        text("b", headline(mark)),
      ]);
    });
  openDialog(`A room for ${page.classes[lesson].id}, ${dashed(page.classes[lesson].label)}`, rows);
}

function drawCard() {
  const lesson = page.selected,
    item = page.classes[lesson];
  if (!item)
    return refill(byId("card"), [
      text(
        "p",
        `Drag ${aNoun()}, or click it and then a place. Every place shows its cost before you let go.`,
        "hint",
      ),
    ]);
  const where = item.days ? [dashed(item.label), item.room].filter(Boolean).join(" in ") : "In the tray";
  const size = item.size && counted(item.size, "student"),
    split = item.rooms?.length > 1 && seating(item.rooms);
  const facts = [item.who, item.groups, item.minutes && counted(item.minutes, "minute"), size, split]
    .filter(Boolean)
    .join(" · ");
  const tool = (key, name, onclick, properties) => keyed(key, button(name, onclick, properties));
  const lockTool = part =>
    tool(`lock-${part}`, `Lock ${part}`, () => toggleLock(lesson, part), {
      id: `lock-${part}`,
      ariaPressed: [part, "both"].includes(item.lock),
      disabled: !item.days,
    });
  const instructorTool = tool("instructor", "Instructor…", () => chooseInstructor(item.post), {
    disabled: item.lock === "both",
  });
  const hasRooms =
    page.details?.lesson === lesson &&
    page.details.state === page.state &&
    page.details.rooms.some(mark => mark.room !== null);
  refill(byId("card"), [
    element("h2", {}, [
      item.bare_id,
      text(
        "small",
        `${item.id.slice(item.bare_id.length)} ${item.id.includes(item.title) ? "" : item.title}`,
      ),
    ]),
    text("p", where),
    item.origin && text("p", `↪ Was: ${dashed(item.origin)}`, "hint"),
    text("p", facts, "hint"),
    element("div", { className: "tools" }, [
      tool("lift", "Move", () => liftByKeys(lesson), { disabled: item.lock === "both" }),
      tool("room", "Room…", () => (isExams() ? chooseRooms : chooseRoom)(lesson), { disabled: !hasRooms }),
      ...(item.post === undefined ? [] : [instructorTool]),
      tool("suggest", "Suggest…", () => suggest(lesson), { disabled: item.lock === "both" }),
      lockTool("time"),
      lockTool("room"),
      tool("tray", "To tray", () => toTray(lesson), { disabled: !item.days || Boolean(item.lock) }),
    ]),
  ]);
}

async function nameStudents([lesson, other, ...more]) {
  const { students } = await ask("students", { lesson, other, ...(more.length && { more }) });
  const [last, ...rest] = [lesson, other, ...more].map(number => page.classes[number].id).reverse();
  const none =
    "The data has no student's id for this clash. It comes from groups, joint enrolments or an instructor.";
  openDialog(
    `Students of ${more.length ? "all of" : "both"} ${rest.reverse().join(", ")} and ${last}`,
    [students.join(", ") || none],
    [],
    "Close",
  );
}

function drawProblem({ kind, text: words, classes, cost, is_hard, names_students }, n) {
  const links = classes.slice(0, MOST_LINKS).map(number =>
    keyed(
      `${n}-${number}`,
      button(page.classes[number].bare_id, () => reveal(number), {
        className: "link",
        title: page.classes[number].id,
      }),
    ),
  );
  if (names_students)
    links.push(
      button("Who?", () => nameStudents(classes), {
        className: "link quiet",
        title: "Show the students' ids",
      }),
    );
  return element(
    "li",
    { className: `${kind}${is_hard ? " hard" : ""}${classes.includes(page.selected) ? " own" : ""}` },
    [
      text("i", is_hard ? "✕" : PROBLEM_SIGNS[kind]),
      element("div", {}, [text("p", words), ...links]),
      text("b", cost ? figure(cost) : ""),
    ],
  );
}

let mostProblems = PROBLEMS_AT_ONCE;
function drawProblems() {
  const shown = byId("only-shown").control.checked && new Set(shownClasses());
  const problems = page.problems.filter(({ classes }) => !shown || classes.some(number => shown.has(number)));
  const more = () => {
    mostProblems += 5 * PROBLEMS_AT_ONCE;
    drawProblems();
  };
  byId("show-problems").textContent = `Problems (${figure(problems.length)})`;
  refill(byId("problems"), [
    ...problems.slice(0, mostProblems).map(drawProblem),
    !problems.length && text("li", "None.", "hint"),
    problems.length > mostProblems && element("li", {}, [button("Show more", more)]),
  ]);
}

// Goes to the position in the history that `target` gives for the present one.
export async function travel(target) {
  let from;
  const state = await send("travel", () => {
    from = page.state.position;
    const position = target(from);
    return position >= 0 && position <= page.state.history.length && position !== from && { position };
  });
  if (!state) return;
  const steps = state.history.slice(Math.min(from, state.position), Math.max(from, state.position));
  notify(
    `${state.position < from ? "Undone" : "Redone"}: ${steps[1] ? counted(steps.length, "step") : steps[0].text}`,
  );
}

function drawHistory() {
  const { history, position } = page.state;
  const rows = [{ text: "As opened" }, ...history].map((step, n) =>
    element("li", { className: n > position ? "undone" : "" }, [
      keyed(
        n,
        element(
          "button",
          {
            className: "row",
            ariaCurrent: n === position,
            title: "Go to this point",
            onclick: () => travel(() => n),
          },
          [text("span", step.text), step.difference ? change(step.difference) : ""],
        ),
      ),
    ]),
  );
  byId("show-history").textContent = `History (${position})`;
  refill(byId("history"), rows.reverse());
}

for (const name of ["problems", "history"]) {
  byId(`show-${name}`).onclick = () => {
    for (const other of ["problems", "history"]) {
      byId(other).hidden = other !== name;
      byId(`show-${other}`).ariaPressed = other === name;
    }
    byId("only-shown").hidden = name !== "problems";
  };
}
byId("only-shown").onchange = drawProblems;
on("state", () => {
  drawCosts();
  drawHistory();
});
on("state selection details", drawCard);
on("problems view selection", () => page.isLifted || drawProblems());
