package org.qweft.codes;

import java.util.List;
import org.qweft.api.code.Travel;

/**
 * Where a classical code's bits and checks lie in a block. A punctured or augmented code keeps the
 * lines of the code that it came from, so that one is a plain shift of the other.
 *
 * @param sweep the sweep of the code that it came from
 * @param bits each bit's line
 * @param checks each check's line
 * @param pulses the edges of each pulse, by line. Those of a punctured bit are still listed.
 * @param gaps what the added checks bridge
 */
public record Lines(
    Sweep sweep,
    List<Integer> bits,
    List<Integer> checks,
    List<List<Sweep.Edge>> pulses,
    List<Integer> gaps) {
  public Travel travel() {
    return sweep.travel(gaps);
  }
}
