package org.qweft.compiler;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Step;

/** Two-qubit gates and S gates, through a scratch block. */
final class CliffordGadgets {
  private final StepWriter out;
  private final Products products;

  CliffordGadgets(StepWriter out) {
    this.out = out;
    products = new Products(out);
  }

  /**
   * Applies gates that agree in their blocks, axes and guard. A scratch cell copies the first
   * operand, is measured with the second, and is read out. H-SWAP turns it if the axes are equal.
   */
  void couple(List<Op.Couple> gates) {
    Map<Cell, Integer> taken = new HashMap<>();
    List<List<Op.Couple>> rounds = new ArrayList<>();
    for (Op.Couple gate : gates) {
      int round = taken.merge(scratchCell(gate), 1, Integer::sum) - 1;
      if (round == rounds.size()) {
        rounds.add(new ArrayList<>());
      }
      rounds.get(round).add(gate);
    }
    rounds.forEach(this::coupleOnOneScratch);
  }

  private static Cell scratchCell(Op.Couple gate) {
    Operand first = gate.operands().get(0);
    return Operand.cell(first.axis(), first.line(), gate.operands().get(1).line());
  }

  private void coupleOnOneScratch(List<Op.Couple> gates) {
    List<Operand> firsts = new ArrayList<>();
    List<Operand> seconds = new ArrayList<>();
    List<Cell> cells = new ArrayList<>();
    for (Op.Couple gate : gates) {
      firsts.add(gate.operands().get(0));
      seconds.add(gate.operands().get(1));
      cells.add(scratchCell(gate));
    }
    int guard = gates.get(0).guard();
    Site site = gates.get(0).site();
    Basis secondAxis = seconds.get(0).axis();
    int scratch = out.scratch(firsts.get(0).axis().other(), site);
    int[] copied = products.pairs(firsts, scratch, cells, guard, site);
    if (firsts.get(0).axis() == secondAxis) {
      out.add(new Step.HSwap(scratch, site));
      cells.replaceAll(cell -> new Cell(cell.column(), cell.row()));
    }
    int[] joined = products.pairs(seconds, scratch, cells, guard, site);
    int read = out.measure(scratch, secondAxis.other(), cells, site);
    for (int i = 0; i < gates.size(); i++) {
      out.frame(firsts.get(i), Bits.of(joined[i]), site);
      out.frame(
          seconds.get(i),
          Bits.guarded(guard, Bits.xor(Bits.of(copied[i]), Bits.of(read + i))),
          site);
    }
  }

  /**
   * Applies S or its inverse to cells of one block on one axis. CZ-S makes an i-state for each
   * line.
   */
  void quarterTurns(List<Op.Turn> turns) {
    Map<List<Integer>, List<Op.Turn>> together = new LinkedHashMap<>();
    turns.forEach(
        turn ->
            together
                .computeIfAbsent(List.of(turn.on().line(), turn.guard()), key -> new ArrayList<>())
                .add(turn));
    together.values().stream().filter(line -> line.size() > 1).forEach(this::turnAlongOneLine);
    int[] taken = new int[out.side];
    List<List<Op.Turn>> rounds = new ArrayList<>();
    for (Op.Turn turn :
        together.values().stream()
            .filter(line -> line.size() == 1)
            .map(line -> line.get(0))
            .toList()) {
      int round = taken[turn.on().line()]++;
      if (round == rounds.size()) {
        rounds.add(new ArrayList<>());
      }
      rounds.get(round).add(turn);
    }
    rounds.forEach(this::turnOnOneScratch);
  }

  /**
   * One GPPM for a whole line. Each cell of a scratch column visits the diagonal for a CZ-S. The
   * CZs reach only cells outside that column, so the readout turns them into Paulis.
   */
  private void turnAlongOneLine(List<Op.Turn> turns) {
    Site site = turns.get(0).site();
    int guard = turns.get(0).guard();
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
        products.pairs(turns.stream().map(Op.Turn::on).toList(), scratch, states, guard, site);
    int read = out.measure(scratch, axis.other(), cells, site);
    for (int i = 0; i < count; i++) {
      Expr flip =
          IntStream.range(read + i * count, read + (i + 1) * count)
              .mapToObj(Bits::of)
              .reduce(Bits.of(joined[i]), Bits::xor);
      out.frame(
          turns.get(i).on(),
          Bits.guarded(guard, turns.get(i).eighths() == 2 ? Bits.not(flip) : flip),
          site);
    }
  }

  private void turnOnOneScratch(List<Op.Turn> turns) {
    Site site = turns.get(0).site();
    Basis axis = turns.get(0).on().axis();
    int scratch = out.scratch(Basis.X, site);
    out.add(new Step.CzS(scratch, site));
    List<Cell> cells = new ArrayList<>();
    int[] joined = new int[turns.size()];
    for (int i = 0; i < joined.length; i++) {
      Op.Turn turn = turns.get(i);
      cells.add(new Cell(turn.on().line(), turn.on().line()));
      joined[i] = products.pair(turn.on(), scratch, cells.get(i), turn.guard(), turn.site());
    }
    int read = out.measure(scratch, axis.other(), cells, site);
    for (int i = 0; i < joined.length; i++) {
      Op.Turn turn = turns.get(i);
      // Seen from the X axis, an i-state is a (-i)-state.
      boolean inverse = (turn.eighths() == 6) == (axis == Basis.Z);
      Expr flip = Bits.xor(Bits.of(joined[i]), Bits.of(read + i));
      out.frame(
          turn.on(), Bits.guarded(turn.guard(), inverse ? Bits.not(flip) : flip), turn.site());
    }
  }
}
