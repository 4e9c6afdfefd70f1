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
    `, at the physical error rate p = ${provenance.properties["qweft.hardware.error-rate"]}`);
  if (estimate.modelledShare > 0.5) byId("warnings").append(element("p", "warning", "From counts: these figures are a model. They price a serial stand-in, not a program's gates."));
  byId("warnings").append(...estimate.warnings.map(text => element("p", "warning", text)));

  const titled = ({title}) => title[0].toUpperCase() + title.slice(1);
  const rivals = Object.entries(estimate.machines).filter(([name]) => name !== estimate.design.architecture);
  const card = (title, point, remark) => element("div", "card", element("h3", "", title),
    element("strong", "", `${count(point.physicalQubits)} atoms`), element("strong", "", time(point.runtime)), element("p", "", `${digits(point.physicalQubits * point.runtime / 1e9)} atom-seconds. ${remark}`));
  byId("headline").append(
    card(`${estimate.design.kind[0].toUpperCase()}${estimate.design.kind.slice(1)}, ${named(code)}`, physicalCounts, `Fails with probability ${digits(estimate.errors.total)}, of a budget of ${digits(estimate.errors.budget)}.`),
    ...rivals.map(([name, machine]) => machine.reason
      ? element("div", "card", element("h3", "", titled(machine)), element("p", "", `No design. ${machine.reason}`))
      : card(`${titled(machine)}, ${named(machine.code)}`, machine, `Fails with probability ${digits(machine.error)}.`)));
  const beyondSamples = estimate.assumptions.filter(text => text.startsWith("Extrapolation"));
  [estimate, ...rivals.map(([, machine]) => machine)].forEach((machine, i) => {
    if (machine.extrapolated) byId("headline").children[i].append(element("span", "mark", "Extrapolated error rates"));
  });

  const {design, explanation} = estimate;
  const stages = factory => [...factory.factories.map(stages), `${factory.stage} (d = ${factory.code.d})`].join(", ");
  byId("design").append(...[
    ...design.sectors.filter(sector => sector.purpose !== "factory").map(sector => `${count(sector.blocks)} × ${named(sector)} as ${sector.name}: ${count(sector.physicalQubits)} atoms.`),
    ...design.factories.map(factory => `${count(factory.copies)} × ${factory.state} factory: ${stages(factory)}.`),
    ...(explanation?.reasons ?? []),
    ...beyondSamples,
  ].map(text => element("li", "", text)));
  for (const [title, others] of explanation ? [["What would help, most first", explanation.levers], ["Designs that were not chosen", explanation.rejected]] : []) {
    byId("explanation").append(element("div", "", element("h3", "", title),
      element("table", "", ...others.map(other => row("td", [element("span", "", `${other.name}: ${other.verdict}`, element("code", "", `--set ${other.setting}`))])))));
  }
  byId("verdict").append(estimate.verdict);
  if (estimate.algorithm) {
    const {name, shots, runtime} = estimate.algorithm;
    byId("counts").append(`. The figures are for one shot of ${name}. It takes ${digits(shots)} on average, and ${time(runtime)} for all on the first machine.`);
  }
  if (uncertainty) {
    const designs = [data.estimate.physicalCounts, uncertainty.best, uncertainty.worst].filter(Boolean);
    const span = (key, format) => [Math.min, Math.max].map(end => format(end(...designs.map(design => design[key])))).join(" to ");
    const own = uncertainty.chosenError ? ` Each edge has a design of its own; the chosen one fails there with ${digits(uncertainty.chosenError.best)} and ${digits(uncertainty.chosenError.worst)}.` : "";
    const beyond = uncertainty.worst ? "" : " At its worse edge no design meets the budget.";
    byId("range").append(`Over the 95% band of the error model, this machine needs ${span("physicalQubits", count)} atoms and ${span("runtime", time)}.${beyond}${own}`);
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
      const steps = scale.max / scale.min > 100 ? [1] : [1, 2, 5];
      scale.ticks = [];
      for (let power = Math.floor(Math.log10(scale.min / unit)); 10 ** power * unit <= scale.max; power++) {
        scale.ticks.push(...steps.map(step => ({value: step * 10 ** power * unit})).filter(tick => tick.value >= scale.min && tick.value <= scale.max));
      }
    },
    ticks: {callback: format},
  });
  new Chart(byId("frontier"), {
    type: "scatter",
    data: {datasets: [
      series("chosen", [{...physicalCounts, code}], "#111827", {pointStyle: "rectRot"}),
      ...Object.entries(estimate.machines).filter(([, machine]) => machine.frontier).map(([name, machine]) =>
        series(titled(machine), machine.frontier, machine.colour, {showLine: true, pointRadius: 3, borderWidth: 1.5})),
      ...data.baselines.map((baseline, i) => series(`${baseline.label}, from counts`, [baseline], COLOURS[6 + i], {pointStyle: "rect"})),
    ]},
    options: {
      scales: {x: axis("runtime (s)", nanos => digits(nanos / 1e9), 1e9), y: axis("atoms", digits, 1)},
      plugins: {
        legend: {labels: {usePointStyle: true}},
        tooltip: {callbacks: {label: ({raw: {point}}) => `${point.code ? named(point.code) : point.label}: ${cost(point)}`}},
      },
    },
  });

  // A frontier's design is the quickest of its size.
  byId("designs").append(row("th", ["Design", "Atoms", "Time"]), ...Object.entries(estimate.machines).flatMap(([name, machine]) => (machine.frontier ?? []).map(point => row("td", [
    element("span", "", `${titled(machine)}, ${named(point.code)}`, element("code", "", `--set qweft.architecture=${name} --set qweft.objective=time --set qweft.limits.qubits=${point.physicalQubits}`)),
    count(point.physicalQubits), time(point.runtime)]))));

  const rest = Math.max(0, physicalCounts.runtime - data.sites.reduce((sum, site) => sum + site.nanos, 0));
  byId("sites").append(row("th", ["Place", "GPPMs", "Time"]),
    ...data.sites.map(site => row("td", [element("span", "", place(site.site), sourceOf(site.site)), count(site.gppms), time(site.nanos)])),
    row("td", ["other lines, and making the first magic states", "", time(rest)]),
    row("th", ["The whole run", "", time(physicalCounts.runtime)]));
  byId("assumptions").append(...estimate.assumptions.map(text => element("li", "", text)));
  byId("properties").append(...Object.entries(provenance.properties).map(entry => row("td", entry)));
  byId("provenance").append(`qweft ${provenance.version}, error model ${provenance.models.errors}, input SHA-256 ${provenance.inputSha256}`);
}
