package org.qweft.api.service;

import java.math.BigInteger;
import java.util.SortedMap;
import java.util.function.Consumer;
import org.qweft.api.Settings;
import org.qweft.api.Source;

/** Replays a file of atom moves. */
public interface MoveChecker extends Service {

  /**
   * What the replay found. The duration is in nanoseconds, and the atoms are those of one copy of
   * each machine.
   */
  record Replay(double duration, long atoms, long aods, BigInteger pulses, BigInteger pairs) {}

  /** Hears what the processor's atoms undergo. An atom keeps its number until it is let go. */
  interface Listener {
    /**
     * An operation under its name in Stim, such as RX or CX. Pairs follow each other, control
     * first.
     */
    void hear(String event, String operation, int[] atoms);
  }

  /** Whether the source is meant as a file of moves. */
  boolean recognises(Source source);

  /** Throws {@link org.qweft.api.InputException} at the first move that breaks a rule. */
  Replay check(Source moves);

  /**
   * Checks the file, and executes it on a stabiliser state.
   *
   * @param warn hears what the results stand for, if they are not the program's own
   * @return as {@link Simulator#run}
   */
  SortedMap<String, Long> run(
      Source moves, long shots, long seed, Settings settings, Consumer<String> warn);

  /** Tells the listener the operations of one shot. A routine that repeats is heard once. */
  void trace(Source moves, Listener listener);
}
