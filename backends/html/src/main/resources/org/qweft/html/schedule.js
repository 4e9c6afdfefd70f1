{
  const OPS = {Gppm: "gppm", Prepare: "prepare", Cnot: "cnot", Supply: "supply", Measure: "measure", HSwap: "h-swap", CzS: "cz-s", Translate: "translate", Rotate: "rotate", QuarterTurn: "s", Transfer: "transfer", Consume: "consume"};
  const colourOf = op => COLOURS[Math.max(0, Object.keys(OPS).indexOf(op))];
  const lanesOf = bar => [...bar.zones.map(zoneName), ...(bar.lanes ?? [])];
  const [MAX_LANES, LANE, LEFT, NEAR] = [40, 18, 96, 8];
  const [zoom, pan, step] = ["zoom", "pan", "step"].map(byId);

  // The timeline that is open: its lanes, the bars on them, and those that the buttons step through.
  let [lanes, bars, stops, stopName, first, length, picked] = [[], [], [], "GPPM", 0, 1, undefined];

  function view(width) {
    const span = length / 2 ** zoom.value;
    const from = first + (length - span) * pan.value;
    const x = nanos => LEFT + (width - LEFT) * Math.min(1, Math.max(0, (nanos - from) / span));
    const boxes = bar => (bar.end < from || bar.start > from + span ? [] : lanesOf(bar).map(name => lanes.indexOf(name)).filter(lane => lane >= 0)
      .map(lane => [Math.min(width - 1, Math.round(x(bar.start))), LANE * lane, Math.max(1, Math.round(x(bar.end)) - Math.round(x(bar.start))), 15]));
    return {span, from, x, boxes};
  }

  const drawTimeline = figure("timeline", () => LANE * lanes.length + 24, (pen, width, height) => {
    const {span, from, x, boxes} = view(width);
    lanes.forEach((name, lane) => {
      pen.fillStyle = "#eef0f3";
      pen.fillRect(LEFT, LANE * lane, width, 15);
      pen.fillStyle = "#1c2430";
      pen.fillText(name, 0, LANE * lane + 8);
    });
    const ticks = width < 500 ? 2 : 5;
    for (let tick = 0; tick <= ticks; tick++) {
      pen.textAlign = tick === 0 ? "left" : tick === ticks ? "right" : "center";
      pen.fillText(time(from - first + span * tick / ticks, span / ticks), x(from + span * tick / ticks), height - 10);
    }
    for (const bar of bars) {
      pen.fillStyle = colourOf(bar.op);
      for (const box of boxes(bar)) pen.fillRect(...box);
    }
    pen.lineWidth = 2;
    for (const [left, top, across, down] of picked ? boxes(picked) : []) pen.strokeRect(left - 1, top - 1, across + 2, down + 2);
  });

  const before = () => stops.findLast(stop => bars.indexOf(stop) < bars.indexOf(picked));
  const after = () => stops.find(stop => bars.indexOf(stop) > bars.indexOf(picked));
  const drawPattern = figure("pattern", width => (bars.some(patternOf) ? Math.min(width, 330) : 1), (pen, width, height) => {
    const pattern = patternOf(picked);
    if (pattern) paintPattern(pen, width, height, pattern);
    const number = stops.includes(picked) ? `${stops.indexOf(picked) + 1} of ${count(stops.length)}, at` : "At";
    byId("pattern-note").replaceChildren(pattern ? `${number} ${time(picked.start - first)} (${place(picked.site)}). ${pattern.meaning}`
      : bars.some(patternOf) ? "This instruction has no pattern." : "This part of the schedule acts on no grid of cells.");
  });

  function centre(bar) {
    const {span} = view(0);
    pan.value = span < length ? ((bar.start + bar.end - span) / 2 - first) / (length - span) : 0;
  }

  function pick(bar) {
    picked = bar;
    if (bar) {
      if (view(LEFT + 1).boxes(bar).length === 0) centre(bar);
      step.value = stops.includes(bar) ? stops.indexOf(bar) : Math.max(0, stops.indexOf(before()));
    }
    byId("picked").replaceChildren(...(bar ? [
      `${OPS[bar.op] ?? bar.op.toLowerCase()} on ${lanesOf(bar).join(", ")}, at ${time(bar.start - first)} for ${time(bar.end - bar.start)} (${place(bar.site)}) `,
      sourceOf(bar.site)] : []));
    byId("previous").disabled = !before();
    byId("next").disabled = !after();
    drawTimeline();
    drawPattern();
  }

  function open(name) {
    const timeline = data.timelines[name];
    const load = new Map();
    for (const bar of timeline.bars) for (const lane of lanesOf(bar)) load.set(lane, (load.get(lane) ?? 0) + (bar.op === "Prepare" ? 0 : 1));
    // Ports and stores have few instructions, and would lose their lanes to the processor.
    const busiest = [...load.keys()].sort((a, b) => load.get(b) - load.get(a));
    const kept = [/port /, /^store /].flatMap(kind => busiest.filter(lane => kind.test(lane)).slice(0, MAX_LANES / 5));
    lanes = [...new Set([...kept, ...busiest])].slice(0, MAX_LANES).sort((a, b) => a.localeCompare(b, "en", {numeric: true}));
    bars = timeline.bars.filter(bar => lanesOf(bar).some(lane => lanes.includes(lane))).sort((a, b) => a.start - b.start);
    first = name === "" ? Math.min(0, bars[0]?.start ?? 0) : bars[0]?.start ?? 0;
    length = Math.max(1, ...bars.map(bar => bar.end - first));
    const transfers = bars.filter(bar => bar.op === "Transfer" && bar.lanes);
    [stops, stopName] = transfers.length ? [transfers, "transfer"] : [bars.filter(bar => bar.op === "Gppm"), "GPPM"];
    byId("previous").textContent = `Previous ${stopName}`;
    byId("next").textContent = `Next ${stopName}`;
    step.max = Math.max(0, stops.length - 1);
    step.disabled = stops.length < 2;
    zoom.value = pan.value = 0;
    byId("timeline-title").textContent = name === "" ? "Timeline" : `Timeline of ${name}`;
    byId("timeline-key").replaceChildren(...Object.entries(OPS).filter(([op]) => bars.some(bar => bar.op === op)).map(([op, label]) => swatch(colourOf(op), label)));
    byId("timeline-note").replaceChildren(
      `${timeline.thinned ? "" : timeline.whole ? "All " : "The first "}${count(timeline.bars.length)} instructions${name === "" ? "" : " of one stretch of its gates"}`,
      timeline.thinned ? ", with only some of those that begin together" : "",
      load.size > MAX_LANES ? `, of which ${count(bars.length)} touch the ${MAX_LANES} busiest lanes` : "",
      `${name === "" ? ", timed from when the first magic states are ready" : ". The stretch may lie under any of its callers"}. In the gaps a block runs syndrome rounds. Click an instruction, or use the arrow keys.`);
    for (const button of byId("calls").querySelectorAll("button")) button.setAttribute("aria-pressed", button.value === name);
    pick(stops[0] ?? bars[0]);
  }

  const root = data.estimate.callTree;
  function branch(call) {
    const button = element("button", "", call.subroutine || "the whole program");
    button.value = call.subroutine;
    button.disabled = !Object.hasOwn(data.timelines, call.subroutine);
    button.onclick = () => {
      open(call.subroutine);
      byId("timeline-title").scrollIntoView({block: "nearest"});
    };
    const share = element("meter", "");
    share.value = call.runtime / Math.max(1, root.runtime);
    const costly = (call.callees ?? []).filter(callee => callee.runtime >= 0.005 * root.runtime);
    return element("li", "", element("div", "", share, `${digits(100 * share.value)}%`, button, element("span", "note", `${time(call.runtime)} in ${count(call.calls)} ${call.calls === 1 ? "call" : "calls"}`)),
      ...(costly.length ? [element("ul", "", ...costly.map(branch))] : []));
  }
  byId("subroutines").hidden = !root?.callees?.length;
  if (root) byId("calls").append(branch(root));

  // The start of a long program shows little of its work, so the page opens where most of the time goes.
  let costliest = "";
  for (let call = root; !data.timelines[""].whole && call && call.runtime >= 0.1 * root.runtime; call = call.callees?.[0]) {
    if (Object.hasOwn(data.timelines, call.subroutine)) costliest = call.subroutine;
  }
  open(costliest);

  pan.oninput = drawTimeline;
  zoom.oninput = () => {
    if (picked) centre(picked);
    drawTimeline();
  };
  step.oninput = () => pick(stops[step.value]);
  byId("previous").onclick = () => pick(before());
  byId("next").onclick = () => pick(after());
  byId("timeline").onkeydown = event => {
    const now = bars.indexOf(picked);
    const wanted = {ArrowLeft: now - 1, ArrowRight: now + 1, Home: 0, End: bars.length - 1}[event.key];
    if (wanted === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    pick(bars[wanted] ?? picked);
  };
  byId("timeline").onclick = ({offsetX, offsetY, target}) => {
    const {boxes} = view(target.clientWidth);
    const away = bar => Math.min(...boxes(bar).filter(([, top]) => top === LANE * Math.floor(offsetY / LANE))
      .map(([left, , across]) => Math.max(0, left - Math.floor(offsetX), Math.floor(offsetX) + 1 - left - across)));
    // Of two bars under the pointer, the later is drawn on top.
    const nearest = bars.reduce((best, bar) => (away(bar) <= Math.min(NEAR, best ? away(best) : NEAR) ? bar : best), undefined);
    if (nearest && offsetX >= LEFT) pick(nearest);
  };
}
