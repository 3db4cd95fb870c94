const { cards, probe } = JSON.parse(document.getElementById("data").textContent);
const tip = document.getElementById("tip");
const chooser = document.getElementById("station");

function sortBy(heading) {
  const body = heading.closest("table").tBodies[0];
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const numeric = heading.classList.contains("n");
  const rows = [...body.rows].map((row) => [row.cells[heading.cellIndex].textContent.replaceAll(",", ""), row]);
  // Empty cells go last either way.
  rows.sort(([a], [b]) => (!a || !b ? !a - !b : sign * (numeric ? a - b : a.localeCompare(b))));
  body.append(...rows.map(([, row]) => row));
}

function stationNear(picture, event) {
  let [nearest, reach] = [null, event.pointerType === "touch" ? 12 : 6];
  for (const marker of picture.querySelectorAll("[data-station]")) {
    const box = marker.getBoundingClientRect();
    const away = Math.hypot(box.x + box.width / 2 - event.clientX, box.y + box.height / 2 - event.clientY);
    if (away < reach) [nearest, reach] = [marker.dataset.station, away];
  }
  return nearest;
}

function showTip(lines, event) {
  tip.textContent = lines.join("\n");
  tip.hidden = lines.length === 0;
  tip.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${Math.min(event.clientY + 14, innerHeight - tip.offsetHeight)}px`;
}

function point(picture, event) {
  const station = stationNear(picture, event);
  const card = cards[station];
  showTip(card ? [card.title, ...card.lines] : [], event);
  if (event.type === "pointerdown" && card?.record && chooser) {
    chooser.value = station;
    showRecord();
  }
}

function covering(values) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const room = 0.05 * (high - low) || 0.5;
  return [low - room, high + room];
}

function roundTicks([low, high]) {
  const power = 10 ** Math.floor(Math.log10((high - low) / 5));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= 0.15 * (high - low));
  const ticks = [];
  for (let i = Math.ceil(low / step); i * step <= high; i++) ticks.push([i * step, +(i * step).toPrecision(6)]);
  return ticks;
}

function flowTicks([low, high]) {
  const ticks = [];
  for (let power = Math.floor(low); power <= high; power++) {
    for (const factor of high - low > 3 ? [1] : [1, 2, 5]) ticks.push([power + Math.log10(factor), +`${factor}e${power}`]);
  }
  return ticks.filter(([log]) => log >= low && log <= high);
}

function flowTitle({ unit }) {
  return unit ? `Flow (${unit})` : "Flow";
}

// Redraws a figure for another station. Each axis is a title, a range and ticks.
function plot(svg, [xTitle, xs, xTicks], [yTitle, ys, yTicks], dots, lines) {
  const add = (name, attributes, text = "") => {
    const element = svg.appendChild(document.createElementNS(svg.namespaceURI, name));
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    element.textContent = text;
  };
  const x = (value) => 76 + (368 * (value - xs[0])) / (xs[1] - xs[0]);
  const y = (value) => 294 - (280 * (value - ys[0])) / (ys[1] - ys[0]);
  const line = (points, style) => add("polyline", { points: points.map(([a, b]) => [x(a), y(b)]).join(" "), fill: "none", ...style });
  svg.replaceChildren();
  for (const [at, label] of xTicks) {
    line([[at, ys[0]], [at, ys[1]]], { stroke: "#e6e6e6" });
    add("text", { x: x(at), y: 310, "font-size": 11, "text-anchor": "middle" }, label);
  }
  for (const [at, label] of yTicks) {
    line([[xs[0], at], [xs[1], at]], { stroke: "#e6e6e6" });
    add("text", { x: 70, y: y(at) + 4, "font-size": 11, "text-anchor": "end" }, label);
  }
  add("rect", { x: 76, y: 14, width: 368, height: 280, fill: "none", stroke: "#666" });
  add("text", { x: 260, y: 329, "font-size": 12, "text-anchor": "middle" }, xTitle);
  add("text", { transform: "translate(16 154) rotate(-90)", "font-size": 12, "text-anchor": "middle" }, yTitle);
  for (const [a, b] of dots) add("circle", { cx: x(a), cy: y(b), r: 2.6, fill: "#2c75b8", "fill-opacity": 0.55 });
  for (const [points, style] of lines) line(points, style);
}

function showRecord() {
  const { record } = cards[chooser.value];
  const { peaks, curve, running, regional } = record;
  document.getElementById("chosen").textContent = `Station ${cards[chooser.value].title}`;
  const fitted = { stroke: "#c83e3a", "stroke-width": 1.8 };
  const periods = [[-2.326, 1.01], [-0.842, 1.25], [0, 2], [0.842, 5], [1.282, 10], [1.751, 25], [2.326, 100], [2.878, 500]];
  const logs = covering([...peaks, curve.at(-1)].map(([, log]) => log));
  const visible = curve.filter(([, log]) => log >= logs[0]);
  plot(document.querySelector("#curve svg"), ["Return period (years)", [-2.7, 3.1], periods], [flowTitle(record), logs, flowTicks(logs)], peaks, [[visible, fitted]]);

  const years = covering(running.map(([count]) => count));
  const skews = covering([...running.map(([, skew]) => skew), regional ?? running[0][1]]);
  const guide = regional === null ? [] : years.map((count) => [count, regional]);
  const lines = [[guide, { stroke: "#555", "stroke-dasharray": "4 3" }], [running, fitted]];
  plot(document.querySelector("#running svg"), ["Years of record", years, roundTicks(years)], ["Sample skew", skews, roundTicks(skews)], [], lines);
}

for (const heading of document.querySelectorAll("th")) {
  heading.addEventListener("click", () => sortBy(heading));
  heading.addEventListener("keydown", (event) => event.key === "Enter" && sortBy(heading));
}
for (const picture of document.querySelectorAll(".map > svg")) {
  for (const type of ["pointermove", "pointerdown"]) picture.addEventListener(type, (event) => point(picture, event));
  picture.addEventListener("mouseleave", () => (tip.hidden = true));
}
addEventListener("scroll", () => (tip.hidden = true));
chooser?.addEventListener("change", showRecord);
