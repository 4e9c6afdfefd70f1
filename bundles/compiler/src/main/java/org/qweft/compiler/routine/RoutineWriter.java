package org.qweft.compiler.routine;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qweft.api.program.Routine;
import org.qweft.api.program.Site;
import org.qweft.api.program.Subroutine;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.emit.ProductMeasurements;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.gadget.Router;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Operand;
import org.qweft.compiler.layout.Layout;
import org.qweft.compiler.lower.Frames;
import org.qweft.compiler.lower.GateWindow;
import org.qweft.compiler.lower.LayerWriter;
import org.qweft.compiler.lower.Lowering;

/**
 * The paper's routines that have a construction of their own. The others are found in their plain
 * gates.
 */
public final class RoutineWriter {
  private final StepWriter out;
  private final Layout layout;
  private final Frames frames;
  private final GateWindow window;

  private RoutineWriter(Lowering.Context context) {
    out = context.out();
    layout = context.layout();
    frames = context.frames();
    window = context.window();
  }

  /** Returns false if the plain gates must do. */
  public static boolean write(
      Lowering.Context context, Subroutine.Known known, int[] qubits, Site site) {
    return new RoutineWriter(context).write(known, qubits, site);
  }

  private boolean write(Subroutine.Known known, int[] qubits, Site site) {
    if (!EnumSet.of(
            Routine.ADD,
            Routine.HALF_ADD,
            Routine.FULL_ADD,
            Routine.H,
            Routine.SHIFT,
            Routine.TELEPORT)
        .contains(known.routine())) {
      return false;
    }
    List<Operand> on = Arrays.stream(qubits, 0, known.operands()).mapToObj(frames::z).toList();
    int width = known.width();
    window.drain();
    window.parities.forget();
    return switch (known.routine()) {
      case H -> hadamard(on, site);
      case SHIFT -> shift(on, site);
      case TELEPORT -> teleport(on.subList(0, width), on.subList(width, 2 * width), site);
      default -> {
        int first = known.routine() == Routine.FULL_ADD ? 1 : 0;
        new Adder(
                out,
                (LayerWriter) window.writer,
                on.subList(first, first + width),
                on.subList(first + width, first + 2 * width),
                on.subList(first + 2 * width, on.size()),
                site)
            .write(on.subList(0, first));
        yield true;
      }
    };
  }

  private boolean hadamard(List<Operand> on, Site site) {
    Map<Integer, List<Operand>> byBlock =
        on.stream()
            .collect(Collectors.groupingBy(Operand::block, TreeMap::new, Collectors.toList()));
    boolean whole =
        byBlock.entrySet().stream()
            .allMatch(block -> block.getValue().size() == out.occupied(block.getKey()));
    if (whole) {
      byBlock.forEach(
          (block, cells) -> new Router(out).hadamard(block, Operand.cells(cells), site));
    }
    return whole;
  }

  /**
   * The states really move, so the register stays in line with the others, and a loop ends as it
   * began.
   */
  private boolean shift(List<Operand> on, Site site) {
    int block = on.get(0).block();
    if (on.stream().anyMatch(operand -> operand.block() != block)) {
      return false;
    }
    Map<Cell, Cell> next = new HashMap<>();
    for (int i = 0; i < on.size(); i++) {
      Operand to = on.get((i + 1) % on.size());
      next.put(on.get(i).cell(), to.cell());
      frames.set(new Operand(block, to.cell(), on.get(i).axis()));
    }
    List<Cell> cells = layout.used(block);
    new Router(out)
        .permute(
            block, cells, cells.stream().map(cell -> next.getOrDefault(cell, cell)).toList(), site);
    return true;
  }

  /**
   * Between the same cells of two blocks, along whichever of rows and columns has fewer patterns.
   */
  private boolean teleport(List<Operand> from, List<Operand> to, Site site) {
    Operand source = from.get(0);
    int target = to.get(0).block();
    if (!IntStream.range(0, from.size())
            .allMatch(
                i ->
                    from.get(i).equals(new Operand(source.block(), to.get(i).cell(), source.axis()))
                        && to.get(i).equals(new Operand(target, from.get(i).cell(), source.axis())))
        || (from.size() == out.occupied(source.block()) && from.size() == out.occupied(target))) {
      return false;
    }
    ProductMeasurements products = new ProductMeasurements(out);
    int[] joined =
        products.pairs(
            from.stream().map(Operand::otherAxis).toList(),
            target,
            Operand.cells(to),
            i -> Step.ALWAYS,
            site);
    int[] read = products.singles(from, i -> Step.ALWAYS, site);
    for (int i = 0; i < read.length; i++) {
      out.frame(from.get(i).otherAxis(), Bits.of(read[i]), site);
      out.frame(to.get(i).otherAxis(), Bits.of(read[i]), site);
      out.frame(to.get(i), Bits.of(joined[i]), site);
    }
    return true;
  }
}
