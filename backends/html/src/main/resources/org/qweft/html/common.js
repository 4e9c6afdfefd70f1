const data = JSON.parse(document.getElementById("data").textContent);
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#6b7280", "#b8a900", "#5b3a9b", "#7a4a21", "#00565c", "#111827"];
const byId = id => document.getElementById(id);

// Strings become text nodes, so nothing from the user's program is ever parsed as markup.
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

const row = (cell, values) => element("tr", "", ...values.map(value => element(cell, "", value)));

function swatch(colour, label) {
  const box = element("span", "swatch");
  box.style.background = colour;
  return element("span", "", box, label);
}

function digits(value) {
  return value !== 0 && (value < 0.01 || value >= 1e6)
    ? value.toExponential(2).replace(/\.?0*e\+?/, "e")
    : Number(value.toPrecision(3)).toLocaleString("en", {maximumSignificantDigits: 3});
}

const count = value => (value < 1e9 ? value.toLocaleString("en") : digits(value));

function timeUnit(nanos) {
  const units = [["years", 3.15576e16], ["days", 8.64e13], ["h", 3.6e12], ["min", 6e10], ["s", 1e9], ["ms", 1e6], ["µs", 1e3]];
  return units.find(([, size]) => nanos >= size * (size > 1e9 ? 2 : 1)) ?? ["ns", 1];
}

// With `finest`, it has the digits to tell times apart that differ by so much.
function time(nanos, finest) {
  const [name, size] = timeUnit(nanos);
  const places = Math.ceil(Math.log10(size / finest));
  return `${finest && nanos > 100 * finest ? (nanos / size).toFixed(Math.max(0, places)) : digits(nanos / size)} ${name}`;
}

const place = site => [site.line && `line ${site.line}`, site.subroutine && `in ${site.subroutine}`].filter(Boolean).join(", ") || "no line";

const sourceOf = site => element("code", "", data.source[site.line] ?? "");

// Returns a function that redraws the canvas. It is also called when the canvas changes its width.
function figure(id, heightFor, draw) {
  const canvas = byId(id);
  const redraw = () => {
    const width = canvas.clientWidth;
    const height = Math.round(heightFor(width));
    canvas.width = width * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    canvas.style.height = `${height}px`;
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = "12px system-ui, sans-serif";
    pen.textBaseline = "middle";
    draw(pen, width, height);
  };
  addEventListener("resize", redraw);
  redraw();
  return redraw;
}
