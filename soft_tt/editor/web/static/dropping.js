// What happens when a class is let go: the move itself, or the choice of a swap, the tray or a chain.
import { answer, openDialog } from "./dialogs.js";
import { headline, isFree } from "./marks.js";
import { ask, page, placeName, reveal, select, send, shownClasses } from "./store.js";
import { bullets, button, capitalised, change, changedParts, notify, signed, text } from "./words.js";

const KINDS = {
  move: "Move",
  swap: "Swap",
  displace: "Use the tray",
  chain: "Chain of moves",
  unplace: "To the tray",
};

// Sends a change, and says what it did.
export async function edit(name, body) {
  const { position } = page.state,
    state = await send(name, body),
    step = state.history[state.position - 1];
  if (state.position !== position)
    notify(step.difference ? `${step.text} (${signed(step.difference)})` : step.text);
}

async function place(lesson, name, body) {
  await edit(name, body);
  const isInSight = shownClasses().includes(lesson) && page.selected === lesson;
  (isInSight ? document.querySelector(`#board [data-lesson="${lesson}"]`) : reveal(lesson))?.focus({
    preventScroll: true,
  });
}

export function putDown() {
  if (!page.isLifted) return;
  select(page.selected);
  notify("");
  document
    .querySelector(`:is(#board, #tray) [data-lesson="${page.selected}"]`)
    ?.focus({ preventScroll: true });
}

export const toTray = lesson => (page.classes[lesson].days ? edit("unplace", { lesson }) : putDown());

function drawMove([lesson, to]) {
  const item = page.classes[lesson],
    from = item.days && { ...item, room: item.roomIndex };
  const name = place => (place ? placeName(place, lesson) : "the tray");
  return [text("span", item.id), text("small", name(from)), text("span", `→ ${name(to)}`)];
}

function drawProposal(lesson, { kind, moves, difference, costs, ticket }) {
  const title = kind === "chain" && moves.length === 1 ? KINDS.move : KINDS[kind];
  const heading = element("div", {}, [
    text("b", `${title} `),
    text("small", changedParts(page.state.costs, costs)),
  ]);
  const body = element("div", {}, [heading, element("div", { className: "moves" }, moves.flatMap(drawMove))]);
  const onclick = answer(() => place(lesson, "choose", { ticket }));
  return element("button", { className: `row proposal ${kind}`, onclick }, [body, change(difference)]);
}

// Gives a list that fills itself with chains of moves, leaving out those that are `known` already.
function chains(lesson, body, known = []) {
  const list = element("div", { id: "chains" }, [
    text("p", "Looking for chains of up to three moves…", "hint"),
  ]);
  ask("suggestions", { lesson, ...body }).then(
    ({ proposals }) => {
      const signature = ({ moves }) =>
        moves
          .map(move => JSON.stringify(move))
          .sort()
          .join();
      const fresh = proposals.filter(proposal => !known.map(signature).includes(signature(proposal)));
      const none = text(
        "p",
        `No ${proposals.length ? "other " : ""}chain of up to three moves was found.`,
        "hint",
      );
      list.replaceChildren(
        ...(fresh.length ? fresh.map(proposal => drawProposal(lesson, proposal)) : [none]),
      );
    },
    error => list.replaceChildren(text("p", error.message, "hint")),
  );
  return list;
}

export function suggest(lesson) {
  putDown();
  openDialog(`Other places for ${page.classes[lesson].id}`, [chains(lesson, {})]);
}

export async function dropOn(lesson, mark) {
  const where = { time: mark.time, room: mark.asked };
  if (mark.verdict === "here") return putDown();
  if (isFree(mark)) return place(lesson, "move", { lesson, ...where });
  const why = bullets(mark.reasons.map(capitalised)),
    title = `${page.classes[lesson].id} to ${placeName(mark)}`;
  putDown();
  const { proposals } = await ask("options", { lesson, ...where });
  const allowed = proposals.filter(({ reasons }) => !reasons.length),
    forced = proposals.filter(({ reasons }) => reasons.length);
  const suggestions =
    mark.difference === null ? [] : [text("h3", "Suggestions"), chains(lesson, where, allowed)];
  const force = forced.map(({ ticket, difference }) =>
    button(
      `Put it there anyway (${signed(difference)})`,
      answer(() => place(lesson, "choose", { ticket, force: true })),
      { className: "danger" },
    ),
  );
  openDialog(title, [why, ...allowed.map(proposal => drawProposal(lesson, proposal)), ...suggestions], force);
  // Enter must not break a rule by default.
  if (!allowed.length) document.querySelector("#dialog .answers button:last-child").focus();
}

// Where several patterns of days or weeks start at one place, the user says which is meant.
export function drop(marks) {
  const lesson = page.selected;
  if (marks.length === 1) return dropOn(lesson, marks[0]);
  putDown();
  openDialog(
    `Which time for ${page.classes[lesson].id}?`,
    marks.map(mark =>
      element("button", { className: "row", onclick: answer(() => dropOn(lesson, mark)) }, [
        text("span", placeName(mark)),
        text("b", headline(mark)),
      ]),
    ),
  );
}
