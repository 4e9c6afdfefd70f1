package org.qweft.compiler.gadget;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.qweft.api.internal.calls.Doubling;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.emit.ProductMeasurements;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;

/** T and CCZ gates: each consumes a state, and the outcomes choose its Clifford corrections. */
public final class MagicGadgets implements MagicGates {
  private final StepWriter out;
  private final Couplings couplings;
  private final boolean wholeBlocks;
  private final CliffordGadgets cliffords;
  private final ProductMeasurements products;
  private final MagicBatch tStates;
  private final MagicBatch cczStates;
  private final Map<MagicState, List<Integer>> fullBlocks = new EnumMap<>(MagicState.class);

  /** With {@code wholeBlocks}, a wide layer takes a block full of states. */
  public MagicGadgets(StepWriter out, Couplings couplings, boolean wholeBlocks) {
    this.out = out;
    this.couplings = couplings;
    this.wholeBlocks = wholeBlocks;
    cliffords = new CliffordGadgets(out);
    products = new ProductMeasurements(out);
    tStates = new MagicBatch(out, MagicState.T);
    cczStates = new MagicBatch(out, MagicState.CCZ);
  }

  @Override
  public void eighthTurns(List<Op.PhaseGate> turns) {
    if (isWide(turns)) {
      turnFromFullBlock(turns);
      return;
    }
    int done = 0;
    while (done < turns.size()) {
      int count = Math.min(turns.size() - done, tStates.refill(turns.get(done).site()));
      turnFromOneBatch(turns.subList(done, done + count));
      done += count;
    }
  }

  @Override
  public void ccz(List<Op.ControlledPauli> gates) {
    for (List<Op.ControlledPauli> round :
        isWide(gates) ? Op.rounds(gates, Op::operands) : List.of(gates)) {
      if (isWide(round)) {
        cczFromFullBlocks(round);
      } else {
        round.forEach(gate -> cczFromBatch(gate.controlSecond()));
      }
    }
  }

  @Override
  public void discard(Site site) {
    tStates.discard(site);
    cczStates.discard(site);
  }

  private boolean isWide(List<?> gates) {
    return wholeBlocks && gates.size() > out.side && 3 * gates.size() >= out.side * out.side;
  }

  private List<Integer> supply(MagicState state, Site site) {
    List<Integer> blocks =
        fullBlocks.computeIfAbsent(
            state,
            key ->
                IntStream.range(0, state.blocks()).mapToObj(i -> out.block(Role.MAGIC)).toList());
    out.add(new Step.Supply(state, blocks, site));
    return blocks;
  }

  private void turnFromFullBlock(List<Op.PhaseGate> turns) {
    Site site = turns.get(0).site();
    List<Operand> on = turns.stream().map(Op.PhaseGate::on).toList();
    int block = supply(MagicState.T_BLOCK, site).get(0);
    if (on.get(0).axis() == Basis.X) {
      out.add(new Step.HSwap(block, site));
    }
    int[] joined = products.pairs(on, block, Operand.cells(on), i -> turns.get(i).guard(), site);
    int read = out.measure(block, on.get(0).axis().other(), Operand.cells(on), site);
    correctTurns(turns, joined, IntStream.range(read, read + on.size()).toArray());
  }

  private void turnFromOneBatch(List<Op.PhaseGate> turns) {
    List<Integer> states = new ArrayList<>();
    int[] joined = new int[turns.size()];
    for (int i = 0; i < joined.length; i++) {
      Op.PhaseGate turn = turns.get(i);
      states.add(tStates.take(turn.on(), turn.site()));
      joined[i] = tStates.join(turn.on(), 0, states.get(i), turn.guard(), turn.site());
    }
    correctTurns(turns, joined, tStates.readOut(0, states, turns.get(0).site()));
  }

  private void correctTurns(List<Op.PhaseGate> turns, int[] joined, int[] read) {
    List<Op.PhaseGate> corrections = new ArrayList<>();
    for (int i = 0; i < joined.length; i++) {
      Op.PhaseGate turn = turns.get(i);
      // Outcome 0 gave one eighth and outcome 1 gave minus one. One of the two leaves only a Pauli
      // to do.
      boolean doneAtZero = turn.eighths() % 4 == 1;
      int needsS =
          doneAtZero
              ? joined[i]
              : out.guard(Bits.guarded(turn.guard(), Bits.not(Bits.of(joined[i]))), turn.site());
      corrections.add(new Op.PhaseGate(turn.on(), doneAtZero ? 2 : 6, needsS, turn.site()));
      out.frame(turn.on(), Doubling.mark(needsS), turn.site());
      boolean halfTurn = turn.eighths() == 3 || turn.eighths() == 5;
      out.frame(
          turn.on(),
          Bits.guarded(turn.guard(), halfTurn ? Bits.not(Bits.of(read[i])) : Bits.of(read[i])),
          turn.site());
    }
    cliffords.quarterTurns(corrections);
  }

  /**
   * Each gate takes the state that lies at an operand on the commoner axis. Parts that are not on
   * their operand's line are routed.
   */
  private void cczFromFullBlocks(List<Op.ControlledPauli> gates) {
    Site site = gates.get(0).site();
    List<Integer> blocks = supply(MagicState.CCZ_BLOCK, site);
    List<List<Operand>> parts =
        IntStream.range(0, 3)
            .mapToObj(part -> gates.stream().map(gate -> gate.operands().get(part)).toList())
            .toList();
    List<Operand> anchors =
        parts.get(parts.get(0).get(0).axis() == parts.get(1).get(0).axis() ? 0 : 2);
    int[][] joined = new int[3][];
    int[][] read = new int[3][];
    for (int part = 0; part < 3; part++) {
      List<Operand> on = parts.get(part);
      Basis axis = on.get(0).axis();
      if (axis == Basis.X) {
        out.add(new Step.HSwap(blocks.get(part), site));
      }
      List<Cell> states =
          axis == anchors.get(0).axis()
              ? Operand.cells(anchors)
              : Operand.mirrored(Operand.cells(anchors));
      boolean inLine =
          IntStream.range(0, on.size())
              .allMatch(i -> Operand.line(states.get(i), axis) == on.get(i).line());
      List<Cell> cells = inLine ? states : Operand.cells(on);
      new Router(out).permute(blocks.get(part), states, cells, site);
      joined[part] = products.pairs(on, blocks.get(part), cells, i -> gates.get(i).guard(), site);
      int first = out.measure(blocks.get(part), axis.other(), cells, site);
      read[part] = IntStream.range(first, first + cells.size()).toArray();
    }
    correctCczs(gates, joined, read);
  }

  private void cczFromBatch(Op.ControlledPauli gate) {
    Site site = gate.site();
    cczStates.refill(site);
    int state = cczStates.take(gate.operands().get(0), site);
    int[][] joined = new int[3][];
    int[][] read = new int[3][];
    Arrays.setAll(
        joined,
        part ->
            new int[] {cczStates.join(gate.operands().get(part), part, state, gate.guard(), site)});
    Arrays.setAll(read, part -> cczStates.readOut(part, List.of(state), site));
    correctCczs(List.of(gate), joined, read);
  }

  /** The outcomes are by part, and then by gate. */
  private void correctCczs(List<Op.ControlledPauli> gates, int[][] joined, int[][] read) {
    for (int part = 0; part < 3; part++) {
      int next = (part + 1) % 3;
      int last = (part + 2) % 3;
      List<Op.ControlledPauli> corrections = new ArrayList<>();
      for (int i = 0; i < gates.size(); i++) {
        Op.ControlledPauli gate = gates.get(i);
        out.frame(
            gate.operands().get(part),
            Bits.xor(
                Bits.guarded(gate.guard(), Bits.of(read[part][i])),
                Bits.and(Bits.of(joined[next][i]), Bits.of(joined[last][i]))),
            gate.site());
        corrections.add(
            new Op.ControlledPauli(
                List.of(gate.operands().get(next), gate.operands().get(last)),
                joined[part][i],
                gate.site()));
      }
      couplings.writeAll(corrections);
    }
  }
}
