package org.qweft.atoms;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qweft.api.estimate.Rolled;
import org.qweft.api.program.Expr;
import org.qweft.api.schedule.MagicState;

/** Plans a part of a body that no call, loop or branch with the whole machine interrupts. */
interface Stretch {
  /**
   * How a factory or a store leaves its atoms to its user.
   *
   * @param outputs the zones of the parts
   * @param distance of the user's patches. A larger patch leaves its rim behind.
   * @param unrotated how many of the first parts go to a magic port
   * @param accepted whether the pass has made a state
   */
  record HandOver(
      @Nullable MagicState state,
      List<Integer> outputs,
      int distance,
      int unrotated,
      Expr accepted) {
    int carried(int own) {
      return Math.min(distance, own);
    }
  }

  /** Times count from the start of the stretch. */
  void write(List<Rolled.Item> items);

  /**
   * Prepares any of these zones that hold no block or patch, so that every way through a branch
   * leaves the same.
   */
  void fill(BitSet zones);

  void give(HandOver handOver);

  /** Returns when all has ended. The floor then holds nothing but the live zones and the stores. */
  double finish();

  /** The zones that hold logical qubits. */
  BitSet live();
}
