{
  const {machines, rules} = data.floor;
  const PARTS = {processor: 0, "ancilla zones": 4, stores: 10, ports: 3, factories: 1, reservoir: 2};
  const hasStores = machine => machine.zones.some(zone => zone.name === "store");

  // These two zones span others: they hold the AODs of the slots and of the convoys.
  const drawn = machine => machine.zones.filter(zone => zone.name !== "floor" && zone.name !== "streets");

  function partOf(machine, {name}) {
    if (name === "store") return "stores";
    if (name === "reservoir") return "reservoir";
    if (["port", "strip", "patches", "corrections"].includes(name)) return "ports";
    if (name === "ancilla" || name === "mask") return hasStores(machine) ? "ports" : "ancilla zones";
    return "processor";
  }

  const size = ({left, top, right, bottom}) => [right - left + 1, bottom - top + 1];

  // Calls `paint` with the box and the part of each zone, and of each zone of the factories within.
  function visit(machine, x, y, scale, paint, within) {
    for (const zone of drawn(machine)) {
      paint([x + zone.area.left, y + zone.area.top, ...size(zone.area)], within && zone.name !== "reservoir" ? within : partOf(machine, zone));
    }
    for (const factory of machine.feeders.map(number => machines[number])) {
      const [across, down] = size(factory.area);
      for (let copy = 0; copy < factory.copies; copy++) {
        const left = x + factory.area.left + (copy % factory.copiesInRow) * across;
        const top = y + factory.area.top + Math.floor(copy / factory.copiesInRow) * (down + factory.street);
        // A copy of a few pixels is drawn as one box, so that thousands of them stay quick.
        if (across * scale < 8) paint([left, top, across, down], "factories");
        else visit(factory, left, top, scale, paint, "factories");
      }
    }
  }

  const millimetres = units => digits(units * rules.unit / 1e3);
  byId("machine").append(...machines.map((machine, number) => element("option", "", number === 0 ? "the whole floor" : `one of ${count(machine.copies)} × ${machine.name}`)));
  byId("machine").onchange = figure("floor", width => Math.min(width, 420), (pen, width, height) => {
    const machine = machines[byId("machine").selectedIndex];
    const [across, down] = size(machine.area);
    const scale = Math.min(width / across, height / down);
    pen.translate((width - across * scale) / 2, 0);
    pen.fillStyle = "#eef0f3";
    pen.fillRect(0, 0, across * scale, down * scale);
    const seen = new Set();
    visit(machine, 0, 0, scale, (box, part) => {
      seen.add(part);
      pen.fillStyle = COLOURS[PARTS[part]];
      // The reservoir is often a single row of atoms, which would be too thin to see.
      pen.fillRect(...box.map((length, i) => Math.max(i < 2 ? 0 : 1, length * scale)));
    });
    const field = rules.aodReach / rules.unit;
    const showsField = field > 0 && field < Math.max(across, down);
    if (showsField) {
      pen.setLineDash([4, 3]);
      pen.strokeRect(0.5, 0.5, field * scale, field * scale);
    }
    byId("floor-note").replaceChildren(
      element("span", "key", ...Object.entries(PARTS).filter(([part]) => seen.has(part)).map(([part, colour]) => swatch(COLOURS[colour], part))),
      `${millimetres(across)} mm by ${millimetres(down)} mm, to scale. Streets and corridors are grey.`,
      showsField ? ` The dashed square is the field of one AOD, ${millimetres(field)} mm wide.` : "");
  });
}
