// The search and the buttons that the reports on classes and on exams share.

// The entries whose name holds the text, an exact one first, and then those with a member that mentions it.
function matchesOf(entries, text, isMentioned) {
  const wanted = folded(text);
  const all = entries.map(([name, members], index) => ({ name, members, index, at: folded(name).indexOf(wanted) }));
  const byName = all.filter(entry => entry.at >= 0).sort((a, b) => (folded(b.name) === wanted) - (folded(a.name) === wanted));
  return [...byName, ...all.filter(entry => entry.at < 0 && entry.members.some(number => isMentioned(number, wanted)))];
}

function offerChoices(kind, matches, chosen) {
  const options = document.createDocumentFragment();
  for (const { name, index } of matches) options.append(new Option(name, index, false, index === chosen));
  document.getElementById("choice").replaceChildren(options);
  for (const button of document.querySelectorAll("#kinds button")) button.ariaPressed = button.textContent === kind;
}

// Buttons of which one is pressed at a time, starting with the first. Each choice is a label and a value.
function offerButtons(parent, choices, onChoice) {
  const buttons = choices.map(([textContent, value]) => element("button", { textContent, onclick() {
    for (const button of buttons) button.ariaPressed = button === this;
    onChoice(value);
  } }));
  parent.append(...buttons);
  buttons[0].click();
}

for (const button of document.querySelectorAll("button.print")) {
  button.onclick = () => {
    button.closest("section").classList.add("alone");
    print();
  };
}
addEventListener("beforeprint", () => document.querySelector("details")?.setAttribute("open", ""));
addEventListener("afterprint", () => document.querySelector(".alone")?.classList.remove("alone"));
