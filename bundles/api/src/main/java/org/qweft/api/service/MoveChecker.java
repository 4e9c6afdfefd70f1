package org.qweft.api.service;

import org.qweft.api.Source;

/** Replays a file of atom moves. */
public interface MoveChecker extends Service {
  /** Hears nothing, which lets the checker skip routines that it has seen. */
  Listener DEAF = (event, operation, atoms) -> {};

  /**
   * What the replay found. The duration is in nanoseconds, and the atoms are those of one copy of
   * each machine.
   */
  record Replay(double duration, long atoms, long aods, long pulses, long pairs) {}

  /** Hears what the processor's atoms undergo. They are numbered as they are loaded. */
  interface Listener {
    /**
     * An operation under its name in Stim, such as RX or CX. Pairs follow each other, control
     * first.
     */
    void hear(String event, String operation, int[] atoms);
  }

  /**
   * Throws {@link org.qweft.api.InputException} at the first move that breaks a rule. A routine
   * that repeats is heard once.
   */
  Replay check(Source moves, Listener listener);
}
