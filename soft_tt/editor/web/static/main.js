// Starts the page, and runs the buttons at its top.
import "./grids.js";
import { answer, closeDialog, isAsking, openDialog } from "./dialogs.js";
import { suggest, toTray } from "./dropping.js";
import { toggleLock, travel } from "./panels.js";
import { aNoun, ask, loadOutline, on, page, refresh, Refusal, select, send, watch } from "./store.js";
import { firstView } from "./views.js";
import { bullets, button, byId, capitalised, counted, notify, text } from "./words.js";

const MENDING_SECONDS = [10, 30, 60, 300];
const MOST_MOVES = [5, 20, 100];
const keysFor = noun => [
  ["Tab, arrows", `Go from ${noun} to ${noun}, or from place to place`],
  ["Enter", `Lift the ${noun}, or drop it`],
  ["Esc", "Put it back"],
  ["B", "Go to the best place"],
  ["S", "Suggest other places"],
  ["L", "Lock or unlock"],
  ["Delete", "Put it in the tray"],
  ["/", "Search"],
  ["Ctrl+Z, Ctrl+Y", "Undo, redo"],
  ["Ctrl+S", "Save"],
];
const SIGNS = [
  ["!", "Some of its students have a clash"],
  ["✕", "It breaks a hard rule"],
  ["↪", "It has moved since the file was opened"],
  ["Padlock", "It is locked. With T only its time is, and with R only its room"],
];

const undo = () => travel(position => position - 1);
const redo = () => travel(position => position + 1);

async function save(replace_changed = false) {
  notify("Saving…");
  try {
    const { written, costs } = await send("save", { replace_changed }),
      isValid = !costs.unplaced && !costs.faults;
    notify(
      `Saved ${written.join(", ")}.${isValid ? "" : " The timetable is not complete: see the problems."}`,
      !isValid,
    );
  } catch (error) {
    if (error.answer?.refusal !== "changed on disk") throw error;
    notify(error.message, true);
    const choices = [
      button(
        "Download my version",
        answer(() => download("json", "solution.json")),
      ),
      button(
        "Replace",
        answer(() => save(true)),
        { className: "danger" },
      ),
    ];
    openDialog(
      "Changed on disk",
      [
        "Something else has written to these files since the editor read them. Replacing them loses that change.",
        bullets(error.answer.files),
      ],
      choices,
    );
  }
}

async function download(format, file) {
  notify(`Writing ${file}…`);
  const { base64, notes } = await ask("export", { format });
  const href = URL.createObjectURL(new Blob([Uint8Array.from(atob(base64), letter => letter.charCodeAt(0))]));
  element("a", { href, download: file }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  notify(`${file} is among your downloads.`);
  if (notes.length) openDialog(`About ${file}`, [bullets(notes.map(capitalised))], [], "Close");
}

function offerExports() {
  openDialog(
    "Export the timetable as it is now",
    page.outline.exports.map(([format, title, file]) =>
      element("button", { className: "row", onclick: answer(() => download(format, file)) }, [
        text("span", title),
        text("small", file),
      ]),
    ),
  );
}

let mendingSeconds = 0;
function offerMending() {
  const aims = MOST_MOVES.map(
    most => new Option(`Also lower the total, moving at most ${counted(most, page.outline.noun)}`, most),
  );
  const aim = element("select", {}, [new Option("Only repair", ""), ...aims]);
  const limit = element(
    "select",
    {},
    MENDING_SECONDS.map(
      seconds => new Option(seconds < 60 ? `${seconds} seconds` : counted(seconds / 60, "minute"), seconds),
    ),
  );
  const start = answer(() => {
    mendingSeconds = Number(limit.value);
    return send("mend", { seconds: mendingSeconds, max_moves: Number(aim.value) || null });
  });
  openDialog(
    "Mend the rest",
    [
      "The search places what is in the tray and repairs what is broken, moving as little as it can. " +
        "It keeps your locks and your own moves. One Undo takes it all back.",
      element("label", {}, [text("span", "Aim"), aim]),
      element("label", {}, [text("span", "Search for at most"), limit]),
    ],
    [button("Start", start, { className: "primary", autofocus: true })],
  );
}

// A search that is still being compiled cannot stop at once.
function stopMending() {
  Object.assign(byId("stop"), { disabled: true, textContent: "Stopping…" });
  return ask("stop");
}

function offerEarlierWork() {
  const { when, steps, last_steps } = page.state.offer;
  const reply = choice =>
    answer(async () => {
      const { offer } = await send("earlier_work", { answer: choice });
      notify(
        choice === "restore" ? "Your unsaved work is back, with its history." : "That work was discarded.",
      );
      if (offer) offerEarlierWork();
    });
  openDialog(
    "Unsaved work",
    [
      `An earlier session ended with ${counted(steps, "step")} not saved, the last at ${when}.`,
      bullets(last_steps),
    ],
    [
      button("Take it up", reply("restore"), { className: "primary" }),
      button("Discard it", reply("discard"), { className: "danger" }),
    ],
    "Not now",
  );
}

function showHelp() {
  const table = rows =>
    element(
      "table",
      {},
      rows.map(([sign, meaning]) => element("tr", {}, [text("td", sign), text("td", meaning)])),
    );
  const body = [table(keysFor(page.outline.noun)), text("h3", `On ${aNoun()}`), table(SIGNS)];
  openDialog("Keys and signs", body, [], "Close");
}

function drawHeader() {
  const { name, file } = page.outline,
    { history, position, is_unsaved, mending } = page.state;
  document.title = `${is_unsaved ? "• " : ""}${name || file} – softtt edit`;
  byId("name").textContent = byId("name").title = name || "Timetable";
  byId("file").textContent = is_unsaved ? `${file}: not saved` : file;
  byId("file").classList.toggle("unsaved", is_unsaved);
  Object.assign(byId("undo"), {
    disabled: !position || Boolean(mending),
    title: history[position - 1]?.text ?? "",
  });
  Object.assign(byId("redo"), {
    disabled: position === history.length || Boolean(mending),
    title: history[position]?.text ?? "",
  });
  byId("save").disabled = byId("mend").disabled = Boolean(mending);
  byId("export").disabled = false;
}

function drawProgress() {
  const { mending } = page.state,
    [bar, words] = byId("mending").children;
  byId("mending").hidden = !mending;
  byId("notice").hidden = Boolean(mending);
  if (!mending) return Object.assign(byId("stop"), { disabled: false, textContent: "Stop" });
  const left = mending.seconds_left;
  if (left === null || !mendingSeconds) bar.removeAttribute("value");
  else bar.value = 1 - left / mendingSeconds;
  words.textContent = [
    capitalised(mending.phase),
    mending.best,
    left === null ? "" : `${Math.ceil(left)} s left`,
  ]
    .filter(Boolean)
    .join(" · ");
}

function obeyKey(event) {
  const key = event.key.toLowerCase(),
    isTyping = event.target.matches("input[type=search], select");
  const lesson = Number(event.target.dataset.lesson ?? page.selected ?? NaN);
  const onClass = action =>
    !Number.isNaN(lesson) &&
    (() => {
      select(lesson);
      return action(lesson);
    });
  const withControl = {
    s: () => save(),
    ...(event.target.matches("input[type=search]") ? {} : { z: event.shiftKey ? redo : undo, y: redo }),
  };
  const alone = {
    "/": () => byId("search").focus(),
    "?": showHelp,
    l: onClass(toggleLock),
    s: onClass(suggest),
    delete: onClass(toTray),
  };
  const action = event.ctrlKey || event.metaKey ? withControl[key] : !isTyping && !event.altKey && alone[key];
  if (!action || isAsking()) return;
  event.preventDefault();
  action();
}

addEventListener("unhandledrejection", event => {
  if (!(event.reason instanceof Refusal))
    return notify(`The page failed (${event.reason}). Reload it: no edit is lost.`, true);
  event.preventDefault();
  notify(capitalised(event.reason.message), true);
});
addEventListener("keydown", obeyKey);
const actions = {
  undo,
  redo,
  save: () => save(),
  export: offerExports,
  mend: offerMending,
  help: showHelp,
  stop: stopMending,
};
for (const [id, action] of Object.entries(actions)) byId(id).onclick = action;
on("state", () => {
  closeDialog();
  drawHeader();
});
on("state progress", drawProgress);

async function start() {
  await loadOutline();
  page.view = firstView();
  await refresh();
  if (page.state.offer) offerEarlierWork();
  watch();
}
start();
