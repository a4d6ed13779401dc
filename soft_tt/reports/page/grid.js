"use strict";
// What the report and the editor share to draw their grids. Users' text only ever becomes text nodes.
function element(tag, properties = {}, children = [], variables = {}) {
  const node = Object.assign(document.createElement(tag), properties);
  for (const child of children) node.append(child);
  for (const [name, value] of Object.entries(variables)) node.style.setProperty(`--${name}`, value);
  return node;
}

const clock = minutes => [Math.floor(minutes / 60), minutes % 60].map(n => String(n).padStart(2, "0")).join(":");
const folded = text => text.normalize("NFD").replace(/[\u0300-\u036f\s]/g, "").toLowerCase();

// Meetings that overlap stand side by side.
function layOut(numbers, classes) {
  const placed = [];
  let cluster = [], laneEnds = [];
  for (const number of numbers.sort((a, b) => classes[a].start - classes[b].start)) {
    const { start, end } = classes[number];
    if (laneEnds.every(laneEnd => laneEnd <= start)) [cluster, laneEnds] = [[], []];
    const free = laneEnds.findIndex(laneEnd => laneEnd <= start);
    const meeting = { number, lane: free < 0 ? laneEnds.length : free };
    laneEnds[meeting.lane] = end;
    cluster.push(meeting);
    placed.push(meeting);
    for (const member of cluster) member.lanes = laneEnds.length;
  }
  return placed;
}

// The whole hours that the classes span, with the marks of a ruler: the term's names for hours, or the clock's.
function hoursOf(items, hourNames) {
  const first = 60 * Math.floor(items.reduce((least, item) => Math.min(least, item.start), Infinity) / 60);
  const minutes = 60 * Math.ceil(items.reduce((most, item) => Math.max(most, item.end), first + 1) / 60) - first;
  const named = Object.entries(hourNames).filter(([start]) => start >= first && start < first + minutes);
  const whole = Array.from({ length: minutes / 60 }, (_, hour) => [first + 60 * hour, clock(first + 60 * hour)]);
  const marks = () => (named.length ? named : whole).map(([start, textContent]) =>
    element("span", { textContent }, [], { top: start - first }));
  return { first, minutes, marks };
}
