{
  const {logicalCounts, physicalCounts, code, provenance, uncertainty, ...estimate} = data.estimate;
  const named = ({n, k, d}) => `[[${n},${k},${d}]]`;
  const cost = point => `${count(point.physicalQubits)} atoms for ${time(point.runtime)}`;
  Chart.defaults.animation = false;
  Chart.defaults.maintainAspectRatio = false;

  document.title = `${provenance.input}: qweft`;
  byId("name").append(provenance.input);
  byId("counts").append(
    Object.entries({numQubits: "logical qubits", tCount: "T", cczCount: "CCZ", rotationCount: "rotations", measurementCount: "measurements"})
      .map(([key, name]) => `${count(logicalCounts[key])} ${name}`).join(", "),
    `; ${provenance.conditions.join(", ")}`);
  if (estimate.modelledShare > 0.5) byId("warnings").append(element("p", "warning", "From counts: these figures are a model. They price a serial stand-in, not a program's gates."));
  byId("warnings").append(...estimate.warnings.map(text => element("p", "warning", text)));

  const chosen = estimate.design.architecture;
  const chosenTitle = estimate.machines[chosen].title;
  const own = {...estimate.machines[chosen], ...physicalCounts, code, error: estimate.errors.total, extrapolated: estimate.extrapolated};
  const card = (machine, isChosen) => element("div", isChosen ? "card chosen" : "card",
    element("h3", "", machine.reason ? machine.title : `${machine.title}, ${named(machine.code)}`),
    ...(machine.reason ? [element("p", "", `No design. ${machine.reason}`)] : [
      element("strong", "", `${count(machine.physicalQubits)} atoms`), element("strong", "", time(machine.runtime)),
      element("p", "", `${digits(machine.physicalQubits * machine.runtime / 1e9)} atom-seconds. Fails with probability ${digits(machine.error)}.`)]),
    ...(isChosen ? [element("span", "mark choice", "Chosen")] : []),
    ...(machine.extrapolated ? [element("span", "mark", "Extrapolated error rates")] : []));
  byId("headline").append(card(own, true), ...Object.entries(estimate.machines).filter(([name]) => name !== chosen).map(([, machine]) => card(machine, false)));
  const beyondSamples = estimate.assumptions.filter(text => text.startsWith("Extrapolation"));

  const {design, explanation} = estimate;
  const stages = factory => [...factory.factories.map(stages), `${factory.stage} (d = ${factory.code.d})`].join(", ");
  byId("design").append(...[
    ...design.sectors.filter(sector => sector.purpose !== "factory").map(sector => `${count(sector.blocks)} × ${named(sector)} as ${sector.name}: ${count(sector.physicalQubits)} atoms.`),
    ...design.factories.map(factory => `${count(factory.copies)} × ${factory.state} factory: ${stages(factory)}.`),
    ...(explanation?.reasons ?? []),
    ...beyondSamples,
  ].map(text => element("li", "", text)));
  for (const [title, others] of explanation ? [["What would help, most first", explanation.levers.slice(0, 8)], ["Designs that were not chosen", explanation.rejected]] : []) {
    byId("explanation").append(element("div", "", element("h3", "", title),
      element("table", "", ...others.map(other => row("td", [element("span", "", `${other.name}: ${other.verdict}`, element("code", "", `--set ${other.setting}`))])))));
  }
  byId("verdict").append(estimate.verdict);
  if (estimate.algorithm) {
    const {name, shots, runtime} = estimate.algorithm;
    byId("counts").append(`. The figures are for one shot of ${name}. It takes ${digits(shots)} on average, and ${time(runtime)} for all on ${chosenTitle}.`);
  }
  if (uncertainty) {
    const designs = [data.estimate.physicalCounts, uncertainty.best, uncertainty.worst].filter(Boolean);
    const span = (key, format) => [Math.min, Math.max].map(end => format(end(...designs.map(design => design[key])))).join(" to ");
    const edges = uncertainty.chosenError ? ` Each edge has a design of its own; the chosen one fails there with ${digits(uncertainty.chosenError.best)} and ${digits(uncertainty.chosenError.worst)}.` : "";
    const beyond = uncertainty.worst ? "" : " At its worse edge no design meets the budget.";
    byId("range").append(`Over the 95% band of the error model, the design on ${chosenTitle} needs ${span("physicalQubits", count)} atoms and ${span("runtime", time)}.${beyond}${edges}`);
  }

  // A part has one colour in all three bars.
  const partKeys = [...new Set(data.shares.flatMap(share => share.parts.map(part => part.key)))];
  const colourOf = part => COLOURS[partKeys.indexOf(part.key) % COLOURS.length];
  [["Atoms", count], ["Time", time], ["Error", digits]].forEach(([title, format], i) => {
    const parts = data.shares[i].parts.filter(part => part.amount > 0);
    const canvas = element("canvas", "");
    byId("shares").append(element("div", "", element("h3", "", title), element("div", "bar", canvas),
      element("table", "", ...parts.map(part => row("td", [swatch(colourOf(part), part.label), format(part.amount), `${Math.round(100 * part.amount / data.shares[i].total)}%`])))));
    new Chart(canvas, {
      type: "bar",
      data: {labels: [title], datasets: parts.map(part => ({data: [part.amount], backgroundColor: colourOf(part)}))},
      options: {
        indexAxis: "y",
        events: [],
        plugins: {legend: {display: false}},
        scales: {x: {stacked: true, display: false, max: data.shares[i].total}, y: {stacked: true, display: false}},
      },
    });
  });

  const series = (label, points, colour, more) => ({
    label, backgroundColor: colour, borderColor: colour, pointRadius: 6, ...more,
    data: points.map(point => ({x: point.runtime, y: point.physicalQubits, point})),
  });
  const axis = (text, format, unit) => ({
    type: "logarithmic",
    title: {display: true, text},
    afterBuildTicks: scale => {
      const steps = scale.max / scale.min > 100 ? [1] : scale.max / scale.min > 8 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 6, 8];
      scale.ticks = [];
      for (let power = Math.floor(Math.log10(scale.min / unit)); 10 ** power * unit <= scale.max; power++) {
        scale.ticks.push(...steps.map(step => ({value: step * 10 ** power * unit})).filter(tick => tick.value >= scale.min && tick.value <= scale.max));
      }
    },
    ticks: {callback: format},
  });
  const [unitName, unitSize] = timeUnit(physicalCounts.runtime);
  new Chart(byId("frontier"), {
    type: "scatter",
    data: {datasets: [
      series("chosen", [{...physicalCounts, code}], "#111827", {pointStyle: "rectRot"}),
      ...Object.entries(estimate.machines).filter(([, machine]) => !machine.reason).map(([, machine]) =>
        series(machine.title, machine.frontier?.length ? machine.frontier : [machine], machine.colour, {showLine: true, pointRadius: 3, borderWidth: 1.5})),
      ...data.baselines.map((baseline, i) => series(`${baseline.label}, from counts`, [baseline], COLOURS[6 + i], {pointStyle: "rect"})),
    ]},
    options: {
      scales: {x: axis(`runtime (${unitName})`, nanos => digits(nanos / unitSize), unitSize), y: axis("atoms", digits, 1)},
      plugins: {
        legend: {labels: {usePointStyle: true}},
        tooltip: {callbacks: {label: ({raw: {point}}) => `${point.code ? named(point.code) : point.label}: ${cost(point)}`}},
      },
    },
  });

  const FOR_THE_PAGE = ["qweft.frontier", "qweft.explain", "qweft.report.by-source"];
  const quoted = text => (/^[\w.,:=+/-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);
  const options = more => Object.entries({...provenance.changed, ...more}).filter(([key]) => !FOR_THE_PAGE.includes(key)).map(([key, value]) => `--set ${quoted(`${key}=${value}`)}`).join(" ");
  const designRow = (title, point, more, ...marks) => row("td", [
    element("span", "", `${title}, ${named(point.code)} `, ...marks, element("code", "", options(more))), count(point.physicalQubits), time(point.runtime)]);
  const isChosen = (name, point) => name === chosen && point.physicalQubits === own.physicalQubits && point.runtime === own.runtime;
  // A frontier's design is the quickest of its size.
  byId("designs").append(row("th", ["Design", "Atoms", "Time"]), designRow(chosenTitle, own, {}, element("span", "mark choice", "Chosen")),
    ...Object.entries(estimate.machines).flatMap(([name, machine]) => (machine.frontier ?? []).filter(point => !isChosen(name, point)).map(point =>
      designRow(machine.title, point, {"qweft.architecture": name, "qweft.objective": "time", "qweft.limits.qubits": point.physicalQubits}))));

  const rest = Math.max(0, physicalCounts.runtime - data.sites.reduce((sum, site) => sum + site.nanos, 0));
  byId("sites").append(row("th", ["Place", "GPPMs", "Time"]),
    ...data.sites.map(site => row("td", [element("span", "", place(site.site), sourceOf(site.site)), count(site.gppms), time(site.nanos)])),
    row("td", ["other lines, and making the first magic states", "", time(rest)]),
    row("th", ["The whole run", "", time(physicalCounts.runtime)]));
  byId("assumptions").append(...estimate.assumptions.map(text => element("li", "", text)));
  byId("properties").append(...Object.entries(provenance.properties).map(entry => row("td", entry)));
  byId("provenance").append(`qweft ${provenance.version}, error model ${provenance.models.errors}, input SHA-256 ${provenance.inputSha256}`);
}
