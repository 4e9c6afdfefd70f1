package org.qweft.compiler.gadget;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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

/** S and H gates, through a scratch block. */
public final class CliffordGadgets {
  private final StepWriter out;
  private final ProductMeasurements products;

  public CliffordGadgets(StepWriter out) {
    this.out = out;
    products = new ProductMeasurements(out);
  }

  /**
   * Teleports the cell to the scratch block's diagonal, where H-SWAP leaves it in place, and back.
   */
  public void hadamard(Op.Hadamard gate) {
    Operand on = gate.on();
    Site site = gate.site();
    int guard = gate.guard();
    Cell fixed = new Cell(on.line(), on.line());
    int scratch = out.scratch(on.axis().other(), site);
    int sent = products.pair(on, scratch, fixed, guard, site);
    int left = products.single(on.otherAxis(), guard, site);
    out.add(new Step.HSwap(scratch, site));
    int returned = products.pair(on, scratch, fixed, guard, site);
    int read = out.measure(scratch, on.axis().other(), List.of(fixed), site);
    out.frame(on.otherAxis(), Bits.xor(Bits.of(left), Bits.of(returned)), site);
    out.frame(
        on,
        Bits.guarded(guard, Bits.xor(Bits.xor(Bits.of(sent), Bits.of(left)), Bits.of(read))),
        site);
  }

  /**
   * Applies S or its inverse to cells of one block on one axis. CZ-S makes an i-state for each
   * line.
   */
  public void quarterTurns(List<Op.PhaseGate> turns) {
    if (turns.size() == 1) {
      turnOnOneScratch(turns);
      return;
    }
    Map<Integer, List<Op.PhaseGate>> byLine = new TreeMap<>();
    turns.forEach(
        turn -> byLine.computeIfAbsent(turn.on().line(), line -> new ArrayList<>()).add(turn));
    List<Op.PhaseGate> alone = new ArrayList<>();
    for (List<Op.PhaseGate> line : byLine.values()) {
      if (line.size() > 1) {
        turnAlongOneLine(line);
      } else {
        alone.addAll(line);
      }
    }
    if (!alone.isEmpty()) {
      turnOnOneScratch(alone);
    }
  }

  /**
   * One GPPM for a whole line. Each cell of a scratch column visits the diagonal for a CZ-S. The
   * CZs reach only cells outside that column, so the readout turns them into Paulis.
   */
  private void turnAlongOneLine(List<Op.PhaseGate> turns) {
    Site site = turns.get(0).site();

    Basis axis = turns.get(0).on().axis();
    int line = turns.get(0).on().line();
    int count = turns.size();
    int scratch = out.scratch(Basis.X, site);
    for (int i = 0; i < count; i++) {
      if (i > 0) {
        out.add(new Step.Translate(scratch, 1, 0, Step.ALWAYS, site));
      }
      out.add(new Step.CzS(scratch, site));
    }
    if (axis == Basis.Z) {
      out.add(new Step.HSwap(scratch, site));
    }
    // State i now lies i places past the diagonal. Its partner from state j's CZ-S lies beside
    // state j.
    List<Cell> cells = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        cells.add(Operand.cell(axis, Math.floorMod(line + i - j, out.side), (line + j) % out.side));
      }
    }
    List<Cell> states = IntStream.range(0, count).mapToObj(i -> cells.get(i * count + i)).toList();
    int[] joined =
        products.pairs(
            turns.stream().map(Op.PhaseGate::on).toList(),
            scratch,
            states,
            i -> turns.get(i).guard(),
            site);
    int read = out.measure(scratch, axis.other(), cells, site);
    for (int i = 0; i < count; i++) {
      Expr flip =
          IntStream.range(read + i * count, read + (i + 1) * count)
              .mapToObj(Bits::of)
              .reduce(Bits.of(joined[i]), Bits::xor);
      out.frame(
          turns.get(i).on(),
          Bits.guarded(turns.get(i).guard(), turns.get(i).eighths() == 2 ? Bits.not(flip) : flip),
          site);
    }
  }

  private void turnOnOneScratch(List<Op.PhaseGate> turns) {
    Site site = turns.get(0).site();
    Basis axis = turns.get(0).on().axis();
    int scratch = out.scratch(Basis.X, site);
    out.add(new Step.CzS(scratch, site));
    List<Cell> cells = new ArrayList<>();
    int[] joined = new int[turns.size()];
    for (int i = 0; i < joined.length; i++) {
      Op.PhaseGate turn = turns.get(i);
      cells.add(new Cell(turn.on().line(), turn.on().line()));
      joined[i] = products.pair(turn.on(), scratch, cells.get(i), turn.guard(), turn.site());
    }
    int read = out.measure(scratch, axis.other(), cells, site);
    for (int i = 0; i < joined.length; i++) {
      Op.PhaseGate turn = turns.get(i);
      // Seen from the X axis, an i-state is a (-i)-state.
      boolean inverse = (turn.eighths() == 6) == (axis == Basis.Z);
      Expr flip = Bits.xor(Bits.of(joined[i]), Bits.of(read + i));
      out.frame(
          turn.on(), Bits.guarded(turn.guard(), inverse ? Bits.not(flip) : flip), turn.site());
    }
  }
}
