package org.qweft.compiler.gadget;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Operand;

/**
 * Makes a GHZ state from cells in 0, by measuring XX between neighbours. Under an H frame those are
 * + states and ZZ checks. Whole rows and one shorter row take four GPPMs; each further block takes
 * one more.
 */
public final class GhzPlan {
  private record Measurement(
      List<Integer> blocks, List<List<Integer>> rows, List<List<Integer>> columns) {}

  private final int side;
  private final List<Measurement> measurements = new ArrayList<>();
  private final Set<Operand> members = new LinkedHashSet<>();

  /** Takes as many of the cells as a few GPPMs can reach. */
  public GhzPlan(List<Operand> cells, int side) {
    this.side = side;
    Map<Integer, Operand> anchorInColumn = new HashMap<>();
    cells.stream()
        .collect(Collectors.groupingBy(Operand::block, TreeMap::new, Collectors.toList()))
        .forEach(
            (block, inBlock) -> {
              Map<Integer, List<Integer>> columnsOfRow = new TreeMap<>();
              inBlock.stream()
                  .map(Operand::cell)
                  .sorted(Comparator.comparingInt(Cell::column))
                  .forEach(
                      cell ->
                          columnsOfRow
                              .computeIfAbsent(cell.row(), row -> new ArrayList<>())
                              .add(cell.column()));
              Map<List<Integer>, List<Integer>> rowsOfPattern = new LinkedHashMap<>();
              columnsOfRow.forEach(
                  (row, columns) ->
                      rowsOfPattern
                          .computeIfAbsent(columns, pattern -> new ArrayList<>())
                          .add(row));
              List<Integer> widest =
                  Collections.max(rowsOfPattern.keySet(), Comparator.comparingInt(List::size));
              List<Integer> fullRows = requireNonNull(rowsOfPattern.remove(widest));
              rowsOfPattern.keySet().removeIf(pattern -> !widest.containsAll(pattern));
              Operand anchor =
                  widest.stream()
                      .map(anchorInColumn::get)
                      .filter(Objects::nonNull)
                      .findFirst()
                      .orElse(null);
              if (anchor != null) {
                measurements.add(
                    new Measurement(
                        List.of(anchor.block(), block),
                        List.of(List.of(anchor.cell().row(), side + fullRows.get(0))),
                        List.of(List.of(anchor.cell().column()))));
              }
              if (anchor != null || members.isEmpty()) {
                addBlock(block, fullRows, widest, rowsOfPattern);
                widest.forEach(
                    column -> anchorInColumn.put(column, operand(block, fullRows.get(0), column)));
              }
            });
  }

  private void addBlock(
      int block,
      List<Integer> fullRows,
      List<Integer> widest,
      Map<List<Integer>, List<Integer>> shorterRows) {
    link(block, fullRows, widest, true);
    List<Integer> above = fullRows;
    if (shorterRows.isEmpty()) {
      link(block, fullRows, widest.subList(0, 1), false);
    }
    for (Map.Entry<List<Integer>, List<Integer>> shorter : shorterRows.entrySet()) {
      link(
          block,
          Stream.concat(above.stream(), shorter.getValue().stream()).toList(),
          shorter.getKey(),
          false);
      above = fullRows.subList(0, 1);
    }
  }

  /**
   * Chains the columns within each row, or the rows within each column: even pairs, then odd pairs.
   */
  private void link(int block, List<Integer> rows, List<Integer> columns, boolean withinRows) {
    rows.forEach(row -> columns.forEach(column -> members.add(operand(block, row, column))));
    List<Integer> chained = withinRows ? columns : rows;
    List<List<Integer>> singles = (withinRows ? rows : columns).stream().map(List::of).toList();
    for (int first = 0; first < Math.min(2, chained.size() - 1); first++) {
      List<List<Integer>> pairs =
          IntStream.iterate(first, i -> i + 1 < chained.size(), i -> i + 2)
              .mapToObj(i -> chained.subList(i, i + 2))
              .toList();
      measurements.add(
          new Measurement(
              List.of(block), withinRows ? singles : pairs, withinRows ? pairs : singles));
    }
  }

  public List<Operand> members() {
    return List.copyOf(members);
  }

  public int gppms() {
    return measurements.size();
  }

  /** Measures, and corrects each cell by the outcomes on a path to it from the first. */
  public void write(StepWriter out, Site site) {
    Map<Operand, Map<Operand, Integer>> outcomes = new HashMap<>();
    for (Measurement measurement : measurements) {
      int slot = out.slots(measurement.rows().size() * measurement.columns().size());
      out.add(
          new Step.Gppm(
              Basis.X,
              measurement.blocks(),
              new Hyperedges(measurement.rows()),
              new Hyperedges(measurement.columns()),
              slot,
              Step.ALWAYS,
              site));
      for (List<Integer> rows : measurement.rows()) {
        for (List<Integer> columns : measurement.columns()) {
          List<Operand> ends =
              rows.stream()
                  .flatMap(
                      row ->
                          columns.stream()
                              .map(
                                  column ->
                                      operand(
                                          measurement.blocks().get(row / side),
                                          row % side,
                                          column)))
                  .toList();
          for (int end = 0; end < 2; end++) {
            outcomes
                .computeIfAbsent(ends.get(end), cell -> new LinkedHashMap<>())
                .put(ends.get(1 - end), slot);
          }
          slot++;
        }
      }
    }
    Deque<Operand> open = new ArrayDeque<>(members().subList(0, 1));
    Map<Operand, Expr> flips = new HashMap<>(Map.of(open.element(), Expr.ZERO));
    while (!open.isEmpty()) {
      Operand reached = open.remove();
      outcomes
          .getOrDefault(reached, Map.of())
          .forEach(
              (next, outcome) -> {
                if (!flips.containsKey(next)) {
                  Expr flip =
                      Bits.of(
                          out.guard(
                              Bits.xor(requireNonNull(flips.get(reached)), Bits.of(outcome)),
                              site));
                  flips.put(next, flip);
                  out.frame(next.otherAxis(), flip, site);
                  open.add(next);
                }
              });
    }
  }

  private static Operand operand(int block, int row, int column) {
    return new Operand(block, new Cell(row, column), Basis.X);
  }
}
