byId("round-title").append(` of ${data.roundOf}`);
if (data.round.length < 2) {
  byId("round-note").append("These hardware settings allow no plan of the moves.");
  for (const id of ["play", "moment", "earlier", "later", "pulse"]) byId(id).disabled = true;
} else {
  // A block is loaded as data, Z checks, X checks and data; a patch as data, two grids of X checks and two of Z checks.
  const quarters = data.round[0][0].traps;
  const [DATA, X, Z] = ["#6b7280", COLOURS[5], COLOURS[0]];
  const colours = quarters.length === 4 ? [DATA, Z, X, DATA] : [DATA, X, X, Z, Z];
  const frames = [];
  const carried = new Map();
  let lines = quarters;
  let total = 0;
  for (const move of data.round[1]) {
    const before = lines;
    lines = [...lines];
    for (const {aod, xs, ys} of move.traps) {
      if (move.kind === "PICK") carried.set(aod, quarters.findIndex(quarter => quarter.xs[0] === xs[0] && quarter.ys[0] === ys[0]));
      if (move.kind === "MOVE") {
        const shifted = (places, by) => places.map((place, i) => place + by[i % by.length]);
        const old = lines[carried.get(aod)];
        lines[carried.get(aod)] = {xs: shifted(old.xs, xs), ys: shifted(old.ys, ys)};
      }
    }
    if (move.duration > 0) frames.push({kind: move.kind, start: total, duration: move.duration, before, after: lines});
    total += move.duration;
  }
  const places = frames.flatMap(frame => frame.after.flatMap(({xs, ys}) => [xs[0], xs.at(-1), ys[0], ys.at(-1)]));
  const [low, high] = [Math.min(...places) - 6, Math.max(...places) + 6];
  const pulses = frames.filter(frame => frame.kind === "PULSE");
  const moment = byId("moment");

  // A pulse is too short for the slider to meet, so a step holds its frame itself.
  let held = -1;
  const current = () => (held >= 0 ? held : frames.findLastIndex(frame => frame.start <= moment.value * total));
  const redraw = figure("round", width => Math.min(width, 330), (pen, width, height) => {
    const frame = frames[current()];
    const now = held >= 0 ? frame.start + frame.duration : moment.value * total;
    const part = Math.min(1, (now - frame.start) / frame.duration);
    const eased = part < 0.5 ? 2 * part * part : 1 - 2 * (1 - part) ** 2;
    const scale = height / (high - low);
    const dot = Math.max(0.7, 3 * scale);
    pen.translate((width - height) / 2, 0);
    pen.fillStyle = frame.kind === "PULSE" || (held < 0 && pulses.some(pulse => Math.abs(pulse.start - now) < total / 250)) ? "#fff3c4" : "#f5f6f8";
    pen.fillRect(0, 0, height, height);
    frame.before.forEach((from, quarter) => {
      const [xs, ys] = ["xs", "ys"].map(axis => from[axis].map((place, i) => (place + eased * (frame.after[quarter][axis][i] - place) - low) * scale - dot / 2));
      pen.fillStyle = colours[quarter];
      for (const y of ys) for (const x of xs) pen.fillRect(x, y, dot, dot);
    });
    byId("round-note").replaceChildren(`Step ${current() + 1} of ${frames.length}, at ${time(now)} of ${time(total)}: ${frame.kind.toLowerCase()}. The ground lights up at each of the ${pulses.length} gate pulses.`);
  });
  byId("round-key").append(swatch(DATA, "data"), swatch(X, "X checks"), swatch(Z, "Z checks"));

  let timer = 0;
  const play = isOn => {
    clearInterval(timer);
    timer = isOn ? setInterval(() => {
      held = -1;
      moment.value = (Number(moment.value) + 0.003) % 1;
      redraw();
    }, 33) : 0;
    byId("play").textContent = isOn ? "Pause" : "Play";
  };
  byId("play").onclick = () => play(!timer);
  moment.oninput = () => {
    play(false);
    held = -1;
    redraw();
  };
  const hold = index => {
    play(false);
    held = (index + frames.length) % frames.length;
    moment.value = (frames[held].start + frames[held].duration) / total;
    redraw();
  };
  byId("earlier").onclick = () => hold(current() - 1);
  byId("later").onclick = () => hold(current() + 1);
  byId("pulse").onclick = () => hold(frames.indexOf(pulses.find(pulse => pulse.start > frames[current()].start) ?? pulses[0]));
}
