
// The map that pans and zooms. Leaflet's plane is the printed page's, with its y turned over.

const SVG = "http://www.w3.org/2000/svg";

function element(name, text = "", ...children) {
  const made = document.createElement(name);
  made.append(text, ...children);
  return made;
}

// A copy of the printed map, whose texts and symbols keep their size when it is zoomed.
function zoomableCopy(page) {
  const copy = page.querySelector("svg").cloneNode(true);
  for (const name of ["font-family", "fill", "stroke-linejoin"]) copy.setAttribute(name, page.getAttribute(name));
  copy.insertAdjacentHTML(
    "afterbegin",
    '<pattern id="hatch" width="5" height="5" patternUnits="userSpaceOnUse"><rect width="0.6" height="5" fill="#555"/></pattern>',
  );
  return copy;
}

// Returns each station's place, by its card.
function pinSymbols(copy) {
  const symbols = [...copy.querySelectorAll("[data-at], [data-station], .symbol")];
  const places = symbols.map((symbol) => {
    if (symbol.dataset.at) return symbol.dataset.at.split(" ").map(Number);
    const box = symbol.getBBox();
    return [box.x + box.width / 2, box.y + box.height / 2];
  });
  const stations = new Map();
  symbols.forEach((symbol, number) => {
    symbol.classList.add("pinned");
    symbol.style.transformOrigin = `${places[number][0]}px ${places[number][1]}px`;
    if (symbol.dataset.station) stations.set(symbol.dataset.station, places[number]);
  });
  return stations;
}

function recordOf({ title, lines, record }) {
  const parts = [element("h3", title), element("p", lines.join(". ") + ".")];
  if (!record?.series.length) return parts;
  const flowing = record.series.filter(([, flow]) => flow > 0).map(([year, flow]) => [year, Math.log10(flow)]);
  const [years, logs] = [0, 1].map((column) => covering(flowing.map((peak) => peak[column])));
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("viewBox", "0 0 460 340");
  svg.setAttribute("aria-label", "Annual peaks by year");
  plot(svg, ["Water year", years, roundTicks(years)], [flowTitle(record), logs, flowTicks(logs)], flowing, []);
  const peaks = record.series.map(([year, flow]) => `${year}  ${flow}`).join("\n");
  const link = Object.assign(element("a", "Its frequency curve"), { href: "#curve" });
  return [...parts, svg, element("details", element("summary", "Its systematic peaks"), element("pre", peaks)), element("p", link)];
}

// Leaflet's own bar takes a unit of the plane for a metre.
function addScale(map, box, unitsPerPoint) {
  if (!box.dataset.kmPerUnit) return;
  const metres = 1000 * box.dataset.kmPerUnit * unitsPerPoint;
  map.distance = (a, b) => metres * Math.hypot(a.lng - b.lng, a.lat - b.lat);
  L.control.scale().addTo(map);
}

async function startViewer(explorer) {
  const values = await unpack(probe.values);
  const errors = probe.errors?.packed ? await unpack(probe.errors) : null;
  const globe = globeOf(probe);
  const isPlain = probe.globe.kind === "plain";
  const [box, reading, record, gauge, across, up] = ["viewer", "reading", "record", "gauge", "across", "up"].map((id) =>
    document.getElementById(id),
  );
  const figure = explorer.closest("figure");
  const copy = zoomableCopy(figure.querySelector(":scope > svg"));
  const [left, top, width, height] = copy.getAttribute("viewBox").split(" ").map(Number);
  const [west, south, east, north] = probe.view;
  const toGrid = ({ lng, lat }) => [west + ((lng - left) / width) * (east - west), north + ((lat + top) / height) * (north - south)];
  const toMap = ([x, y]) => L.latLng(((y - north) / (north - south)) * height - top, left + ((x - west) / (east - west)) * width);

  explorer.hidden = false;
  figure.classList.add("explored");
  const whole = L.latLngBounds(toMap([west, south]), toMap([east, north]));
  const options = { minZoom: -3, maxZoom: 4, zoomSnap: 0, maxBounds: whole.pad(0.5), scrollWheelZoom: false };
  const map = L.map(box, { crs: L.CRS.Simple, attributionControl: false, ...options });
  const [x, cellWidth, , y, , cellHeight] = values.geotransform;
  map.fitBounds([toMap([x, y]), toMap([x + values.cols * cellWidth, y + values.rows * cellHeight])]);
  map.setMinZoom(map.getZoom() - 0.5);
  L.svgOverlay(copy, whole).addTo(map);
  addScale(map, box, (north - south) / height);
  const stations = pinSymbols(copy);
  const pin = L.circleMarker([0, 0], { radius: 9, color: "#000", weight: 2, fill: false, interactive: false });

  function keepSizes() {
    const scale = 2 ** map.getZoom();
    copy.style.setProperty("--shrink", Math.min(1, 1.2 / scale));
    // On a phone the whole map is small, yet its levels must be read.
    copy.style.setProperty("--level-shrink", Math.max(Math.min(1, 1.2 / scale), 0.75 / scale));
    copy.classList.toggle("zoomed", scale > 1.8);
    copy.querySelector("pattern").setAttribute("patternTransform", `scale(${1 / scale}) rotate(45)`);
  }

  function stationAt({ lng, lat }, pixels) {
    let closest;
    let reach = pixels / 2 ** map.getZoom();
    for (const [card, [x, y]] of stations) {
      const away = Math.hypot(x - lng, y + lat);
      if (away < reach) [closest, reach] = [card, away];
    }
    return closest;
  }

  function linesAt(at) {
    const value = bilinear(values, at);
    if (Number.isNaN(value)) return ["The map has no value here"];
    const lines = [`${probe.quantity}: ${shownValue(value)}`];
    const error = errors ? nearest(errors, at) : (probe.errors ?? NaN);
    const raised = error < probe.leastError ? ` (raised from ${shownValue(error)}, as apply does)` : "";
    if (!Number.isNaN(error)) lines.push(`${probe.errorName}: ${shownValue(Math.max(error, probe.leastError))}${raised}`);
    const { lng, lat } = toMap(at);
    if (copy.querySelector(".far")?.isPointInFill(new DOMPoint(lng, -lat))) lines.push("This is far from every station");
    return lines;
  }

  function showStation(card = "") {
    gauge.value = card;
    record.replaceChildren(...(card ? recordOf(cards[card]) : []));
    if (card && cards[card].record && chooser) {
      chooser.value = card;
      showRecord();
    }
  }

  function read(place, card) {
    const at = globe.fromDegrees(place);
    const where = isPlain ? `x ${place[0]}, y ${place[1]}` : `longitude ${place[0]}, latitude ${place[1]}`;
    reading.textContent = [`At ${where}`, ...linesAt(at)].join("\n");
    showStation(card);
    pin.remove();
    if (!Number.isFinite(at[0] + at[1]) || !whole.contains(toMap(at))) return;
    pin.setLatLng(toMap(at)).addTo(map);
    if (!map.getBounds().contains(toMap(at))) map.panInside(toMap(at), { padding: [70, 70] });
  }

  // The place is rounded first, so that `apply --point` can be given the very same.
  function pick(latLng, card) {
    const span = Math.abs(globe.toDegrees([west, north])[1] - globe.toDegrees([west, south])[1]) || 1;
    const decimals = Math.min(Math.max(Math.ceil(4.5 - Math.log10(span)), 0), 9);
    const place = globe.toDegrees(toGrid(latLng)).map((part) => +part.toFixed(decimals));
    [across.value, up.value] = place;
    read(place, card);
  }

  map.on("zoomend", keepSizes);
  map.on("click", ({ latlng, originalEvent }) => pick(latlng, stationAt(latlng, originalEvent.pointerType === "touch" ? 14 : 7)));
  map.on("mousemove", ({ latlng, originalEvent }) => {
    const card = cards[stationAt(latlng, 7)];
    if (!originalEvent.sourceCapabilities?.firesTouchEvents) showTip(card ? [card.title, ...card.lines] : linesAt(toGrid(latlng)), originalEvent);
  });
  map.on("mouseout movestart", () => (tip.hidden = true));
  // The wheel scrolls the page until the map is chosen.
  map.on("focus", () => map.scrollWheelZoom.enable());
  map.on("blur", () => map.scrollWheelZoom.disable());
  box.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target === box) pick(map.getCenter(), stationAt(map.getCenter(), 10));
    // Most keyboards need Shift for a plus sign, and Leaflet would then zoom in three steps.
    if (event.key === "+" && event.shiftKey && !event.ctrlKey && !event.metaKey) {
      event.stopPropagation();
      map.zoomIn();
    }
  });
  document.getElementById("locate").addEventListener("submit", (event) => {
    event.preventDefault();
    const place = [parseCoordinate(across.value, !isPlain && "WE"), parseCoordinate(up.value, !isPlain && "SN")];
    if (Number.isFinite(place[0] + place[1]) && (isPlain || (Math.abs(place[0]) <= 360 && Math.abs(place[1]) <= 90))) return read(place);
    pin.remove();
    showStation();
    reading.textContent = isPlain
      ? "Give x and y as numbers."
      : "Give the longitude and the latitude in degrees, as in -89.5 or 89°30'W, and 32.3.";
  });
  gauge.append(...[...stations.keys()].map((card) => new Option(cards[card]?.title, card)));
  gauge.parentNode.hidden = stations.size === 0;
  gauge.addEventListener("change", () => {
    const at = stations.get(gauge.value);
    if (at) pick(L.latLng(-at[1], at[0]), gauge.value);
  });
  keepSizes();
  explorer.dataset.ready = "true";
}

// An older browser keeps the printed map.
if (window.DecompressionStream) startViewer(document.getElementById("explorer"));
