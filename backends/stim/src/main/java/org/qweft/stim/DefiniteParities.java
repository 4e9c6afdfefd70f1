package org.qweft.stim;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds the sets of a Clifford program's bits whose parity is the same in every shot. */
final class DefiniteParities {
  private DefiniteParities() {}

  /**
   * A basis of them. Each holds its last bit and earlier random ones, so a definite bit stands
   * alone.
   */
  static List<BitSet> of(List<String> results, int bits) {
    List<BitSet> found = new ArrayList<>();
    // By its first shot, each independent column of differences, and the bits that sum to it.
    Map<Integer, List<BitSet>> pivots = new HashMap<>();
    for (int bit = 0; bit < bits; bit++) {
      BitSet differs = new BitSet();
      for (int shot = 1; shot < results.size(); shot++) {
        differs.set(shot, results.get(shot).charAt(bit) != results.get(0).charAt(bit));
      }
      BitSet members = new BitSet();
      members.set(bit);
      for (List<BitSet> pivot = pivots.get(differs.nextSetBit(0));
          pivot != null;
          pivot = pivots.get(differs.nextSetBit(0))) {
        differs.xor(pivot.get(0));
        members.xor(pivot.get(1));
      }
      if (differs.isEmpty()) {
        found.add(members);
      } else {
        pivots.put(differs.nextSetBit(0), List.of(differs, members));
      }
    }
    return found;
  }
}
