// The choice of an exam's rooms, of which it may have several.
import { answer, openDialog } from "./dialogs.js";
import { dropOn } from "./dropping.js";
import { ask, page, roomName, roomNames } from "./store.js";
import { bullets, button, capitalised, change, counted, dashed, figure, text } from "./words.js";

function drawRoom({ room, free }, own, onchange) {
  const box = element("input", { type: "checkbox", value: room, checked: own.has(room), onchange });
  const { seats } = page.outline.rooms[room];
  const space =
    free === null
      ? "not available"
      : seats === null
        ? "any number of seats"
        : `${figure(free)} of ${counted(seats, "seat")} free`;
  return element("label", {}, [box, text("b", roomName(room)), text("small", space)]);
}

export const seating = rooms =>
  rooms.map(([room, students]) => `${figure(students)} in ${roomName(room)}`).join(", ");

export function chooseRooms(lesson) {
  const item = page.classes[lesson],
    own = new Map(item.rooms);
  const outcome = element("div", { id: "outcome", ariaLive: "polite" }),
    use = button("Use these rooms", null, { className: "primary" });
  const ticked = () => [...list.querySelectorAll(":checked")].map(box => Number(box.value));

  async function price() {
    const asked = ticked();
    use.disabled = true;
    if (!asked.length) return outcome.replaceChildren(text("p", "Tick a room.", "hint"));
    const { moves, difference, reasons } = await ask("preview", { lesson, time: item.time, room: asked });
    if (asked.join() !== ticked().join()) return;
    const [[, place]] = moves,
      isSame = roomNames(place) === item.room && seating(place.rooms) === seating(item.rooms);
    const mark = { ...place, asked, difference, reasons, verdict: reasons.length ? "no room" : "same" };
    outcome.replaceChildren(
      element("p", {}, [`${seating(place.rooms)} `, isSame ? "(as now)" : change(difference)]),
      bullets(reasons.map(capitalised)),
    );
    Object.assign(use, { disabled: isSame, onclick: answer(() => dropOn(lesson, mark)) });
  }

  // Its own rooms come first, and then those with the most free seats.
  const rooms = page.details.rooms.toSorted(
    (a, b) => own.has(b.room) - own.has(a.room) || (b.free ?? -1) - (a.free ?? -1),
  );
  const list = element(
    "div",
    { id: "rooms" },
    rooms.map(room => drawRoom(room, own, price)),
  );
  const help = `Tick several rooms to split its ${counted(item.size, "student")}. Their own seats count as free.`;
  openDialog(`Rooms for ${item.id}, ${dashed(item.label)}`, [help, list, outcome], [use]);
  return price();
}
