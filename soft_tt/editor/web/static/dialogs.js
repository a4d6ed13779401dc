// The questions that the page asks.
import { button, byId, text } from "./words.js";

const dialog = byId("dialog");
export const closeDialog = () => dialog.close();
export const isAsking = () => dialog.open;

// Gives a handler that closes the dialog before it acts.
export const answer = action => () => {
  dialog.close();
  return action();
};

export function openDialog(title, body, buttons = [], dismissal = "Cancel") {
  const heading = element("h2", { id: "dialog-title", textContent: title });
  const row = element("div", { className: "answers" }, [...buttons, button(dismissal, closeDialog)]);
  dialog.replaceChildren(
    heading,
    ...body.map(part => (typeof part === "string" ? text("p", part) : part)),
    row,
  );
  if (!dialog.open) dialog.showModal();
  (dialog.querySelector("[autofocus]") ?? dialog.querySelector("button")).focus();
}
