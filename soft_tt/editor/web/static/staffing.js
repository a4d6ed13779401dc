// The choice of a class's instructor, and the list of everybody's load.
import { answer, openDialog } from "./dialogs.js";
import { edit, putDown } from "./dropping.js";
import { ask, on, page, show } from "./store.js";
import { bullets, button, byId, capitalised, change, figure, signed, text } from "./words.js";

function row(name, note, sign, onclick, className = "") {
  const words = element("div", {}, [text("b", name), text("small", note)]);
  return element("button", { className: `row ${className}`, onclick }, [words, sign]);
}

const section = (title, rows) => (rows.length ? [text("h3", title), ...rows] : []);

function drawOffer(post, { kind, who, text: words, load, difference, reasons, offer }) {
  const take = force => answer(() => edit("reassign", { post, offer, force }));
  const name = kind === "candidate" ? who : words;
  const note = [kind === "candidate" && `load would be ${load}`, reasons[0]].filter(Boolean).join("; ");
  if (!reasons.length) return row(name, note, change(difference), take(false), kind);
  const confirm = () => {
    const anyway = button(`Do it anyway (${signed(difference)})`, take(true), { className: "danger" });
    const back = button("Back", () => chooseInstructor(post), { autofocus: true });
    openDialog(words, [bullets(reasons.map(capitalised))], [anyway, back]);
  };
  return row(name, note, text("span", "✕ forbidden"), confirm, `${kind} barred`);
}

export async function chooseInstructor(post) {
  putDown();
  const { state } = page,
    { name, chosen, offers } = await ask("candidates", { post });
  if (state !== page.state) return;
  const rows = fits =>
    offers
      .map((item, offer) => ({ ...item, offer }))
      .filter(fits)
      .map(item => drawOffer(post, item));
  const isCandidate = item => item.kind === "candidate";
  const now = chosen.map(([who, load]) => `${who}, with a load of ${load}`).join("; ");
  openDialog(`An instructor for ${name}`, [
    now ? `Now: ${now}.` : "Nobody is chosen yet.",
    ...section(
      "Who could take it",
      rows(item => isCandidate(item) && !item.reasons.length),
    ),
    ...section(
      "Swaps",
      rows(item => item.kind === "swap"),
    ),
    ...section(
      "Who could not",
      rows(item => isCandidate(item) && item.reasons.length),
    ),
    ...section(
      "Leave it to be staffed",
      rows(item => item.kind === "vacancy"),
    ),
  ]);
}

async function showLoads() {
  putDown();
  const { posts, people } = await ask("loads");
  const drawPost = ({ post, name, when, who }) =>
    row(name, when, text("span", who || "nobody"), () => chooseInstructor(post));
  const drawPerson = ({ name, load, outside, cost }) => {
    const index = page.views.get("instructor").findIndex(([other]) => other === name);
    const turn = answer(() => index >= 0 && show({ kind: "instructor", index }));
    const note = [`load ${load}`, outside].filter(Boolean).join(": ");
    return row(name, note, text("span", cost ? `unmet wishes cost ${figure(cost)}` : ""), turn);
  };
  openDialog(
    "Loads",
    [
      ...section("To be staffed", posts.filter(item => item.is_vacant).map(drawPost)),
      ...section("Instructors", people.map(drawPerson)),
      ...section("Classes with no meeting", posts.filter(item => !item.is_vacant).map(drawPost)),
    ],
    [],
    "Close",
  );
}

byId("loads").onclick = showLoads;
on("state", () => (byId("loads").hidden = !page.outline.has_loads));
