// Panning and zooming only move a finished picture. A new one is drawn off screen, a slice of time
// in each frame, so no frame takes longer for there being more faces.
"use strict";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const count = data.ids.length;
const canvas = byId("map");
const screenPen = canvas.getContext("2d");

function decode(text) {
  const raw = atob(text);
  const bytes = new Uint8Array(raw.length);
  for (let i = 0; i < raw.length; ++i) bytes[i] = raw.charCodeAt(i);
  return bytes;
}

// Geometry

const words = new Uint32Array(decode(data.geometry).buffer);
const starts = new Uint32Array(count);
const boxes = new Float64Array(4 * count);
const extent = [0, 0];

/** Calls visit(dimension, first word, end) for each part of a feature, and returns the next word. */
function forEachPart(feature, visit) {
  let at = starts[feature] + 1;
  for (let parts = words[at - 1]; parts > 0; --parts) {
    const end = at + 2 + 2 * words[at + 1];
    visit(words[at], at + 2, end);
    at = end;
  }
  return at;
}

for (let feature = 0, at = 0; feature < count; ++feature) {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  starts[feature] = at;
  at = forEachPart(feature, (_, first, end) => {
    for (let i = first; i < end; ++i) {
      const axis = (i - first) % 2;
      box[axis] = Math.min(box[axis], words[i]);
      box[axis + 2] = Math.max(box[axis + 2], words[i]);
      extent[axis] = Math.max(extent[axis], words[i]);
    }
  });
  boxes.set(box, 4 * feature);
}

/** A feature's points, lines and rings in pixels, without the vertices that would not show. */
function pathsOf(feature, { x, y, scale }) {
  const paths = [];
  forEachPart(feature, (dimension, first, end) => {
    const path = (paths[dimension] ??= new Path2D());
    let lastX = Infinity;
    let lastY = Infinity;
    for (let i = first; i < end; i += 2) {
      const px = (words[i] - x) * scale;
      const py = (words[i + 1] - y) * scale;
      if (Math.abs(px - lastX) + Math.abs(py - lastY) < 0.7 && i + 2 < end) continue;
      if (i === first) path.moveTo(px, py);
      else path.lineTo(px, py);
      lastX = px;
      lastY = py;
    }
    if (dimension === 0) path.lineTo(lastX + 0.01, lastY);
    if (dimension === 2) path.lineTo((words[first] - x) * scale, (words[first + 1] - y) * scale);
  });
  return paths;
}

const strokeWidth = (dimension) => [6, 2, 0.5][dimension] * devicePixelRatio;

function isNear(feature, { x, y, scale }, [left, top, right, bottom]) {
  const reach = strokeWidth(0);
  const at = 4 * feature;
  return (boxes[at] - x) * scale <= right + reach && (boxes[at + 2] - x) * scale >= left - reach &&
    (boxes[at + 1] - y) * scale <= bottom + reach && (boxes[at + 3] - y) * scale >= top - reach;
}

// Drawing

let view = { x: 0, y: 0, scale: 1 };
let colourOf = () => "#888";
let selected = -1;
let shown = null; // The last finished picture.
let draft = null;
let frameIsDue = false;

function drawFeature(pen, feature, from) {
  const at = 4 * feature;
  const pixels = Math.max(boxes[at + 2] - boxes[at], boxes[at + 3] - boxes[at + 1]) * from.scale;
  pen.fillStyle = colourOf(feature);
  if (pixels < 2.5 && words[starts[feature] + 1] === 2) {
    const side = Math.ceil(pixels);
    pen.fillRect((boxes[at] - from.x) * from.scale, (boxes[at + 1] - from.y) * from.scale, side, side);
    return;
  }
  pathsOf(feature, from).forEach((path, dimension) => {
    if (dimension === 2) pen.fill(path, "evenodd");
    pen.strokeStyle = dimension === 2 && pixels > 8 ? "#0007" : pen.fillStyle;
    pen.lineWidth = strokeWidth(dimension);
    pen.stroke(path);
  });
}

function startDraft() {
  const sheet = Object.assign(document.createElement("canvas"), { width: canvas.width, height: canvas.height });
  // Drawn by the processor as it is asked for, so that the clock shows what a slice has cost.
  const pen = sheet.getContext("2d", { willReadFrequently: true });
  pen.lineJoin = pen.lineCap = "round";
  return { sheet, pen, view, colourOf, next: 0 };
}

function continueDraft() {
  const deadline = performance.now() + 8;
  const frame = [0, 0, canvas.width, canvas.height];
  for (let drawn = 1; draft.next < count; ) {
    const feature = draft.next++;
    if (!isNear(feature, draft.view, frame)) continue;
    drawFeature(draft.pen, feature, draft.view);
    if (drawn++ % 64 !== 0) continue;
    draft.pen.getImageData(0, 0, 1, 1);
    if (performance.now() > deadline) return;
  }
  [shown, draft] = [draft, null];
}

function place({ sheet, view: from }) {
  const zoom = view.scale / from.scale;
  screenPen.drawImage(sheet, (from.x - view.x) * view.scale, (from.y - view.y) * view.scale,
    sheet.width * zoom, sheet.height * zoom);
}

function drawFrame() {
  frameIsDue = false;
  const isCurrent = (picture) => picture?.view === view && picture.colourOf === colourOf;
  if (isCurrent(draft)) continueDraft();
  else if (!isCurrent(shown)) draft = startDraft();
  screenPen.clearRect(0, 0, canvas.width, canvas.height);
  for (const picture of [shown, draft]) if (picture) place(picture);
  Object.assign(screenPen, { strokeStyle: "#111", lineJoin: "round", lineCap: "round" });
  (selected < 0 ? [] : pathsOf(selected, view)).forEach((path, dimension) => {
    screenPen.lineWidth = strokeWidth(dimension) + 2 * devicePixelRatio;
    screenPen.stroke(path);
  });
  if (draft) redraw();
  else canvas.setAttribute("aria-busy", "false");
}

function redraw() {
  canvas.setAttribute("aria-busy", "true");
  if (!frameIsDue) requestAnimationFrame(drawFrame);
  frameIsDue = true;
}

// Moving

const fittingScale = () =>
  0.94 * Math.min(canvas.width / (extent[0] || 1), canvas.height / (extent[1] || 1));

function showAll() {
  const scale = fittingScale();
  view = { x: (extent[0] - canvas.width / scale) / 2, y: (extent[1] - canvas.height / scale) / 2, scale };
  redraw();
}

function pan(dx, dy) {
  view = { ...view, x: view.x - dx / view.scale, y: view.y - dy / view.scale };
  redraw();
}

function zoom(factor, [px, py] = [canvas.width / 2, canvas.height / 2]) {
  const scale = Math.max(fittingScale() / 4, Math.min(view.scale * factor, Math.max(2, fittingScale())));
  view = { x: view.x + px / view.scale - px / scale, y: view.y + py / view.scale - py / scale, scale };
  redraw();
}

const pixelOf = (event) => [event.offsetX * devicePixelRatio, event.offsetY * devicePixelRatio];
const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const pointers = new Map();
let travelled = 0;

canvas.onpointerdown = (event) => {
  canvas.setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, pixelOf(event));
  travelled = 0;
};
canvas.onpointermove = (event) => {
  const [from, to] = [pointers.get(event.pointerId), pixelOf(event)];
  if (!from) return;
  const other = [...pointers.values()].find((pixel) => pixel !== from);
  if (other) zoom(apart(to, other) / (apart(from, other) || 1), other);
  else pan(to[0] - from[0], to[1] - from[1]);
  travelled += apart(from, to);
  pointers.set(event.pointerId, to);
};
canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
canvas.onpointerup = (event) => {
  if (pointers.delete(event.pointerId) && travelled < 4 * devicePixelRatio) select(featureAt(pixelOf(event)));
};
canvas.onwheel = (event) => {
  event.preventDefault();
  zoom(2 ** (-event.deltaY / (event.deltaMode ? 8 : 250)), pixelOf(event));
};
canvas.onkeydown = ({ key }) => {
  const step = { ArrowLeft: [80, 0], ArrowRight: [-80, 0], ArrowUp: [0, 80], ArrowDown: [0, -80] }[key];
  if (step) pan(...step);
  if (key === "+" || key === "-") zoom(key === "+" ? 2 : 0.5);
};
byId("in").onclick = () => zoom(2);
byId("out").onclick = () => zoom(0.5);
byId("all").onclick = showAll;

// The panel. Whatever comes from the data goes in as text.

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function featureAt([px, py]) {
  screenPen.lineWidth = 2 * strokeWidth(0);
  const holds = (path, dimension) =>
    dimension === 2 ? screenPen.isPointInPath(path, px, py, "evenodd") : screenPen.isPointInStroke(path, px, py);
  let feature = count - 1;
  while (feature >= 0 && !(isNear(feature, view, [px, py, px, py]) && pathsOf(feature, view).some(holds))) --feature;
  return feature;
}

function select(feature) {
  selected = feature;
  redraw();
  byId("face").hidden = feature < 0;
  if (feature < 0) return;
  const row = (name, value) => element("tr", element("th", name), element("td", value));
  const sources = data.sources[data.ids[feature]] ?? [];
  byId("heading").textContent = `Face ${data.ids[feature]}`;
  byId("attributes").replaceChildren(...data.columns.map(({ name, values }) => row(name, values[feature] ?? "")));
  byId("sources-heading").hidden = sources.length === 0;
  byId("sources").replaceChildren(...sources.map(([input, fid, share, absorbed]) =>
    row(data.inputs[input], `fid ${fid}, ${+(100 * share).toPrecision(3)}% of it${absorbed ? ", absorbed" : ""}`)));
}

function colourBy({ legend, entries }) {
  const entryOf = decode(entries);
  colourOf = (feature) => legend[entryOf[feature]][1];
  byId("legend").replaceChildren(...legend.map(([label, colour]) => {
    const swatch = element("span");
    swatch.style.background = colour;
    return element("li", swatch, label);
  }));
  redraw();
}

document.title = byId("name").textContent = data.name;
byId("hint").textContent = `${count.toLocaleString("en")} ${count === 1 ? "row" : "rows"}. Click one to see it.`;
byId("column").append(...data.columns.map(({ name }) => element("option", name)));
byId("column").selectedIndex = data.coloured;
byId("column").onchange = (event) => colourBy(data.columns[event.target.selectedIndex]);
colourBy(data.columns[data.coloured]);

function resize() {
  canvas.width = Math.max(1, canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.max(1, canvas.clientHeight * devicePixelRatio);
  pan(0, 0);
}
addEventListener("resize", resize);
resize();
showAll();
