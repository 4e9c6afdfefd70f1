const zoneName = zone => `${data.floor.machines[0].zones[zone].name} ${zone}`;

// The grids that an instruction acts on, the cells of each product on them, and what that means.
function patternOf(bar) {
  const square = {rows: data.side, columns: data.side};
  if (bar?.op === "Gppm") {
    return {
      grid: square, names: bar.zones.map(zoneName), stacked: bar.basis !== "Z",
      products: bar.rows.flatMap(rows => bar.columns.map(columns => rows.flatMap(line => columns.map(column => [line, column])))),
      meaning: `It measures ${bar.basis} over the cells of each number${bar.guarded ? ", if an earlier outcome calls for it" : ""}.`,
    };
  } else if (bar?.op === "Transfer") {
    const verb = {COPY: "copies out", MOVE: "takes out", WRITE_BACK: "writes back"}[bar.mode];
    return {
      grid: data.store, names: [`store ${bar.store}`], stacked: false,
      products: Array.from({length: data.store.rows}, (_, line) => [[line, bar.column]]),
      meaning: `It ${verb} column ${bar.column} of store ${bar.store}, with a patch for each cell.`,
    };
  } else if (bar?.op === "Consume") {
    const zones = [...new Set(bar.zones)];
    return {
      grid: square, names: zones.map(zoneName), stacked: false,
      products: bar.parts[0].cells.map((_, gate) => bar.parts.map(({cells}, part) => [cells[gate].row, zones.indexOf(bar.zones[part]) * data.side + cells[gate].column])),
      meaning: `The magic port applies a ${bar.state} gate to the cells of each number.`,
    };
  }
}

// Rows and columns are numbered on through the grids, which lie side by side or are stacked.
function paintPattern(pen, width, height, {grid, names, stacked, products}) {
  const GAP = 20;
  const [across, down] = stacked ? [1, names.length] : [names.length, 1];
  const cell = Math.min(56, (width - GAP * (across - 1)) / across / grid.columns, (height - GAP * down) / down / grid.rows);
  const x = column => (width - across * grid.columns * cell - GAP * (across - 1)) / 2 + column * cell + Math.floor(column / grid.columns) * GAP;
  const y = line => line * cell + (Math.floor(line / grid.rows) + 1) * GAP;
  const paint = (line, column, colour) => {
    pen.fillStyle = colour;
    pen.fillRect(x(column) + 0.5, y(line) + 0.5, cell - 1, cell - 1);
  };
  for (let line = 0; line < down * grid.rows; line++) for (let column = 0; column < across * grid.columns; column++) paint(line, column, "#eef0f3");
  pen.fillStyle = "#1c2430";
  names.forEach((name, i) => pen.fillText(name, x(stacked ? 0 : i * grid.columns), y(stacked ? i * grid.rows : 0) - 9));
  pen.textAlign = "center";
  products.forEach((cells, product) => cells.forEach(([line, column]) => {
    paint(line, column, COLOURS[product % COLOURS.length]);
    pen.fillStyle = "#fff";
    if (cell > 17) pen.fillText(product + 1, x(column) + cell / 2, y(line) + cell / 2);
  }));
}
