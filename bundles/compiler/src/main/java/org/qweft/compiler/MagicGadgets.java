package org.qweft.compiler;

import java.util.ArrayList;
import java.util.List;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.MagicState;

/** T and CCZ gates: each consumes a state, and the outcomes choose its Clifford corrections. */
final class MagicGadgets {
  private final StepWriter out;
  private final CliffordGadgets cliffords;
  private final MagicBatch tStates;
  private final MagicBatch cczStates;

  MagicGadgets(StepWriter out) {
    this.out = out;
    cliffords = new CliffordGadgets(out);
    tStates = new MagicBatch(out, MagicState.T);
    cczStates = new MagicBatch(out, MagicState.CCZ);
  }

  /** Applies odd turns to cells of one block on one axis. */
  void eighthTurns(List<Op.Turn> turns) {
    int done = 0;
    while (done < turns.size()) {
      int count = Math.min(turns.size() - done, tStates.refill(turns.get(done).site()));
      turnFromOneBatch(turns.subList(done, done + count));
      done += count;
    }
  }

  private void turnFromOneBatch(List<Op.Turn> turns) {
    List<Integer> states = new ArrayList<>();
    int[] joined = new int[turns.size()];
    for (int i = 0; i < joined.length; i++) {
      Op.Turn turn = turns.get(i);
      states.add(tStates.take(turn.on(), turn.site()));
      joined[i] = tStates.join(turn.on(), 0, states.get(i), turn.guard(), turn.site());
    }
    int[] read = tStates.readOut(0, states, turns.get(0).site());
    List<Op.Turn> corrections = new ArrayList<>();
    for (int i = 0; i < joined.length; i++) {
      Op.Turn turn = turns.get(i);
      // Outcome 0 gave one eighth and outcome 1 gave minus one. One of the two leaves only a Pauli
      // to do.
      boolean doneAtZero = turn.eighths() % 4 == 1;
      int needsS =
          doneAtZero
              ? joined[i]
              : out.guard(Bits.guarded(turn.guard(), Bits.not(Bits.of(joined[i]))), turn.site());
      corrections.add(new Op.Turn(turn.on(), doneAtZero ? 2 : 6, needsS, turn.site()));
      boolean halfTurn = turn.eighths() == 3 || turn.eighths() == 5;
      out.frame(
          turn.on(),
          Bits.guarded(turn.guard(), halfTurn ? Bits.not(Bits.of(read[i])) : Bits.of(read[i])),
          turn.site());
    }
    cliffords.quarterTurns(corrections);
  }

  void ccz(Op.Couple gate) {
    Site site = gate.site();
    List<Operand> on = gate.operands();
    cczStates.refill(site);
    int state = cczStates.take(on.get(0), site);
    int[] joined = new int[3];
    for (int i = 0; i < 3; i++) {
      joined[i] = cczStates.join(on.get(i), i, state, gate.guard(), site);
    }
    for (int i = 0; i < 3; i++) {
      Expr read =
          Bits.guarded(gate.guard(), Bits.of(cczStates.readOut(i, List.of(state), site)[0]));
      out.frame(
          on.get(i),
          Bits.xor(read, Bits.and(Bits.of(joined[(i + 1) % 3]), Bits.of(joined[(i + 2) % 3]))),
          site);
    }
    for (int i = 0; i < 3; i++) {
      cliffords.couple(
          List.of(
              new Op.Couple(List.of(on.get((i + 1) % 3), on.get((i + 2) % 3)), joined[i], site)));
    }
  }

  /** Gives up unused states, so that a loop or a branch begins and ends with none. */
  void discard(Site site) {
    tStates.discard(site);
    cczStates.discard(site);
  }
}
