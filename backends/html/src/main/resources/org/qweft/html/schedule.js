{
  const {machines} = data.floor;
  const zoneName = zone => `${machines[0].zones[zone].name} ${zone}`;

  const OPS = {Gppm: "gppm", Prepare: "prepare", Cnot: "cnot", Supply: "supply", Measure: "measure", HSwap: "h-swap", CzS: "cz-s", Translate: "translate", Rotate: "rotate", QuarterTurn: "s", Transfer: "transfer", Consume: "consume"};
  const colourOf = op => COLOURS[Math.max(0, Object.keys(OPS).indexOf(op))];
  const [MAX_LANES, LANE, LEFT] = [40, 18, 84];
  const load = new Map();
  for (const entry of data.entries) for (const zone of entry.zones) load.set(zone, (load.get(zone) ?? 0) + (entry.op === "Prepare" ? 0 : 1));
  const kindOf = zone => machines[0].zones[zone].name;
  const lanes = [...load.keys()].sort((a, b) => load.get(b) - load.get(a)).slice(0, MAX_LANES)
    .sort((a, b) => kindOf(a).localeCompare(kindOf(b)) || a - b);
  const end = Math.max(1, ...data.entries.map(entry => entry.end));
  const entries = [...data.entries].sort((a, b) => a.start - b.start);
  const gppms = entries.filter(entry => entry.op === "Gppm");
  let picked = gppms[0] ?? entries[0];

  function view(width) {
    const span = end / 2 ** byId("zoom").value;
    const from = (end - span) * byId("pan").value;
    return {span, from, x: nanos => LEFT + (width - LEFT) * Math.min(1, Math.max(0, (nanos - from) / span))};
  }

  const drawTimeline = figure("timeline", () => LANE * lanes.length + 24, (pen, width, height) => {
    const {span, from, x} = view(width);
    lanes.forEach((zone, lane) => {
      pen.fillStyle = "#eef0f3";
      pen.fillRect(LEFT, LANE * lane, width, 15);
      pen.fillStyle = "#1c2430";
      pen.fillText(zoneName(zone), 0, LANE * lane + 8);
    });
    const ticks = width < 500 ? 2 : 5;
    for (let tick = 0; tick <= ticks; tick++) {
      pen.textAlign = tick === 0 ? "left" : tick === ticks ? "right" : "center";
      pen.fillText(time(from + span * tick / ticks, span / ticks), x(from + span * tick / ticks), height - 10);
    }
    const boxes = entry => (entry.end < from || entry.start > from + span ? [] : entry.zones.map(zone => lanes.indexOf(zone)).filter(lane => lane >= 0)
      .map(lane => [x(entry.start), LANE * lane, Math.max(0.8, x(entry.end) - x(entry.start)), 15]));
    for (const entry of entries) {
      pen.fillStyle = colourOf(entry.op);
      for (const box of boxes(entry)) pen.fillRect(...box);
    }
    pen.lineWidth = 2;
    for (const [left, top, across, down] of picked ? boxes(picked) : []) pen.strokeRect(left - 1, top - 1, across + 2, down + 2);
  });
  byId("zoom").oninput = byId("pan").oninput = drawTimeline;
  byId("timeline-key").append(...Object.entries(OPS).filter(([op]) => entries.some(entry => entry.op === op)).map(([op, name]) => swatch(colourOf(op), name)));
  byId("timeline-note").append(
    `${data.whole ? "All" : "The first"} ${count(entries.length)} instructions${load.size > MAX_LANES ? `, on their ${MAX_LANES} busiest blocks` : ""}, `,
    "timed from when the first magic states are ready. In the gaps a block runs syndrome rounds. Click an instruction, or use the arrow keys.");

  const step = byId("step");
  step.max = Math.max(0, gppms.length - 1);
  step.disabled = gppms.length < 2;
  const drawPattern = figure("pattern", width => (gppms.length ? Math.min(width, 330) : 1), (pen, width, height) => {
    const gppm = picked?.op === "Gppm" ? picked : undefined;
    byId("previous").disabled = step.value === "0";
    byId("next").disabled = step.value === step.max;
    if (!gppm) {
      byId("pattern-note").replaceChildren(gppms.length ? "This instruction is no GPPM, so it has no pattern." : entries.some(entry => entry.op === "Transfer")
        ? "The only GPPMs are those of the ports, which each take one whole column." : "This part of the schedule has no GPPM.");
      return;
    }
    const {side} = data;
    const [across, down] = gppm.basis === "Z" ? [gppm.zones.length, 1] : [1, gppm.zones.length];
    const GAP = 20;
    const cell = Math.min(56, (width - GAP * (across - 1)) / across / side, (height - GAP * down) / down / side);
    const x = column => (width - across * side * cell - GAP * (across - 1)) / 2 + column * cell + Math.floor(column / side) * GAP;
    const y = line => line * cell + (Math.floor(line / side) + 1) * GAP;
    const paint = (line, column, colour) => {
      pen.fillStyle = colour;
      pen.fillRect(x(column) + 0.5, y(line) + 0.5, cell - 1, cell - 1);
    };
    for (let i = 0; i < across * down * side * side; i++) paint(Math.floor(i / (across * side)), i % (across * side), "#eef0f3");
    pen.fillStyle = "#1c2430";
    gppm.zones.forEach((zone, i) => pen.fillText(zoneName(zone), x(across > 1 ? i * side : 0), y(down > 1 ? i * side : 0) - 9));
    pen.textAlign = "center";
    const products = gppm.rows.flatMap(rows => gppm.columns.map(columns => [rows, columns]));
    products.forEach(([rows, columns], product) => rows.forEach(line => columns.forEach(column => {
      paint(line, column, COLOURS[product % COLOURS.length]);
      pen.fillStyle = "#fff";
      if (cell > 17) pen.fillText(product + 1, x(column) + cell / 2, y(line) + cell / 2);
    })));
    byId("pattern-note").replaceChildren(
      `${Number(step.value) + 1} of ${count(gppms.length)}, at ${time(gppm.start)} (${place(gppm.site)}). `,
      `It measures ${gppm.basis} over the cells of each number${gppm.guarded ? ", if an earlier outcome calls for it" : ""}.`);
  });

  function pick(entry) {
    if (!entry) return;
    picked = entry;
    if (entry.op === "Gppm") step.value = gppms.indexOf(entry);
    const {span, from} = view(0);
    if (entry.end < from || entry.start > from + span) byId("pan").value = (entry.start - span / 2) / (end - span);
    byId("picked").replaceChildren(
      `${OPS[entry.op] ?? entry.op.toLowerCase()} on ${entry.zones.map(zoneName).join(", ")}, at ${time(entry.start)} for ${time(entry.end - entry.start)} (${place(entry.site)}) `,
      sourceOf(entry.site));
    drawTimeline();
    drawPattern();
  }

  pick(picked);
  step.oninput = () => pick(gppms[step.value]);
  byId("previous").onclick = () => pick(gppms[Number(step.value) - 1]);
  byId("next").onclick = () => pick(gppms[Number(step.value) + 1]);
  byId("timeline").onkeydown = event => {
    const now = entries.indexOf(picked);
    const wanted = {ArrowLeft: now - 1, ArrowRight: now + 1, Home: 0, End: entries.length - 1}[event.key];
    if (wanted !== undefined) event.preventDefault();
    pick(entries[wanted]);
  };
  byId("timeline").onclick = ({offsetX, offsetY, target}) => {
    const {x} = view(target.clientWidth);
    const away = entry => Math.max(x(entry.start) - offsetX, offsetX - x(entry.end));
    pick(entries.filter(entry => entry.zones.includes(lanes[Math.floor(offsetY / LANE)])).sort((a, b) => away(a) - away(b))[0]);
  };
}
