package org.qweft.compiler.gadget;

import java.util.List;
import org.qweft.api.program.Site;
import org.qweft.compiler.ir.Op;

/** Applies a layer's T and CCZ gates, from one kind of supply. */
public interface MagicGates {
  /** Applies odd turns to cells of one block on one axis. */
  void eighthTurns(List<Op.PhaseGate> turns);

  /** Applies CCZs that agree in their blocks and axes. */
  void ccz(List<Op.ControlledPauli> gates);

  /** Gives up the states that are left. */
  void discard(Site site);
}
