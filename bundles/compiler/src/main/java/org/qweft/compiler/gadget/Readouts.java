package org.qweft.compiler.gadget;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.emit.ProductMeasurements;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;

/** Measures cells: in mid-run with GPPMs, and at the end by reading their blocks out. */
public final class Readouts {
  private final StepWriter out;
  private final ProductMeasurements products;

  public Readouts(StepWriter out) {
    this.out = out;
    products = new ProductMeasurements(out);
  }

  /** Measures cells of one block on one axis. */
  public void measure(List<Op.Measure> gates) {
    List<Operand> cells = new ArrayList<>(gates.size());
    gates.forEach(gate -> cells.add(gate.on()));
    Site site = gates.get(0).site();
    int[] outcomes =
        isLongDiagonal(gates)
            ? diagonal(cells, site)
            : products.singles(cells, i -> gates.get(i).guard(), site);
    for (int i = 0; i < outcomes.length; i++) {
      store(gates.get(i), outcomes[i]);
    }
  }

  /**
   * Reads each measured block out on the axis that most of its cells need, after GPPMs for the
   * rest.
   */
  public void finish(List<Op.Measure> measurements) {
    measurements.stream()
        .collect(
            Collectors.groupingBy(
                measure -> measure.on().block(), TreeMap::new, Collectors.toList()))
        .forEach(
            (block, all) -> {
              Basis axis =
                  2 * all.stream().filter(measure -> measure.on().axis() == Basis.Z).count()
                          >= all.size()
                      ? Basis.Z
                      : Basis.X;
              List<Op.Measure> most =
                  all.stream().filter(measure -> measure.on().axis() == axis).toList();
              if (most.size() < all.size()) {
                measure(all.stream().filter(measure -> measure.on().axis() != axis).toList());
              }
              int first =
                  out.measure(
                      block,
                      axis,
                      most.stream().map(measure -> measure.on().cell()).toList(),
                      most.get(0).site());
              IntStream.range(0, most.size()).forEach(i -> store(most.get(i), first + i));
            });
  }

  private static int bits(int count) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(count - 1);
  }

  /**
   * Whether no two cells share a row or a column, and there are enough of them to pay for a scratch
   * block.
   */
  private boolean isLongDiagonal(List<Op.Measure> gates) {
    int count = gates.size();
    return count > 2 * bits(count) + (count < out.side ? 3 : 1)
        && gates.stream().allMatch(gate -> gate.guard() == Step.ALWAYS)
        && gates.stream().map(gate -> gate.on().line()).distinct().count() == count
        && gates.stream().map(gate -> gate.on().along()).distinct().count() == count;
  }

  /**
   * The paper's measurement in log depth. Two cells' numbers differ in some bit, so two rectangles
   * for each bit put all the scratch cells off the diagonal out of the CNOT's reach.
   */
  private int[] diagonal(List<Operand> cells, Site site) {
    Basis axis = cells.get(0).axis();
    int scratch = out.scratch(axis, site);
    Map<Cell, Integer> spoilt = new LinkedHashMap<>();
    BiConsumer<List<Integer>, List<Integer>> spoil =
        (lines, places) -> {
          if (!lines.isEmpty() && !places.isEmpty()) {
            // On the other axis, the places are the lines.
            int[][] slots =
                products.grid(
                    axis.other(),
                    scratch,
                    /* lines= */ places,
                    /* places= */ lines,
                    List.of(),
                    site);
            for (int i = 0; i < places.size() * lines.size(); i++) {
              spoilt.put(
                  Operand.cell(axis, lines.get(i % lines.size()), places.get(i / lines.size())),
                  slots[i / lines.size()][i % lines.size()]);
            }
          }
        };
    for (int i = 0; i < 2 * bits(cells.size()); i++) {
      int bit = i / 2;
      int value = i % 2;
      spoil.accept(
          IntStream.range(0, cells.size())
              .filter(number -> (number >> bit & 1) == value)
              .mapToObj(number -> cells.get(number).line())
              .toList(),
          IntStream.range(0, cells.size())
              .filter(number -> (number >> bit & 1) != value)
              .mapToObj(number -> cells.get(number).along())
              .toList());
    }
    List<Integer> all = IntStream.range(0, out.side).boxed().toList();
    spoil.accept(
        all.stream().filter(line -> cells.stream().noneMatch(cell -> cell.line() == line)).toList(),
        all);
    spoil.accept(
        all,
        all.stream()
            .filter(place -> cells.stream().noneMatch(cell -> cell.along() == place))
            .toList());
    spoilt.forEach(
        (cell, slot) -> out.frame(new Operand(scratch, cell, axis), Bits.of(slot), site));
    int block = cells.get(0).block();
    out.add(
        axis == Basis.Z
            ? new Step.Cnot(block, scratch, site)
            : new Step.Cnot(scratch, block, site));
    int first = out.measure(scratch, axis, Operand.cells(cells), site);
    return IntStream.range(first, first + cells.size()).toArray();
  }

  private void store(Op.Measure gate, int outcome) {
    Expr bit = Bits.of(outcome);
    out.add(
        new Step.Assign(
            gate.slot(),
            out.isVariable(gate.slot()) ? Bits.update(gate.guard(), bit, gate.slot()) : bit,
            gate.site()));
  }
}
