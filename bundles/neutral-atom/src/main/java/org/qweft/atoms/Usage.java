package org.qweft.atoms;

import java.util.List;
import org.qweft.api.moves.Action;
import org.qweft.api.moves.Move;

/**
 * When a routine needs what. Times count from its start.
 *
 * @param aods the most at once
 * @param gate its first pulse, or else its last drop-off, or else its start
 * @param read the end of its last readout, or minus infinity
 * @param decided its first operation that has a condition, or infinity
 */
record Usage(
    int aods,
    double firstPick,
    double lastDrop,
    double gate,
    double read,
    double decided,
    double duration) {
  static Usage of(List<Move> moves) {
    int aods = 0;
    double firstPick = Double.POSITIVE_INFINITY;
    double lastDrop = 0;
    double gate = Double.POSITIVE_INFINITY;
    double read = Double.NEGATIVE_INFINITY;
    double decided = Double.POSITIVE_INFINITY;
    double time = 0;
    for (Move move : moves) {
      decided = move.when() == Action.NONE ? decided : Math.min(decided, time);
      switch (move.kind()) {
        case PICK -> {
          aods = Math.max(aods, move.traps().size());
          firstPick = Math.min(firstPick, time);
        }
        case DROP -> lastDrop = time + move.duration();
        case PULSE -> gate = Math.min(gate, time);
        case READOUT -> read = time + move.duration();
        default -> {}
      }
      time += move.duration();
    }
    return new Usage(
        aods,
        Math.min(firstPick, lastDrop),
        lastDrop,
        Math.min(gate, lastDrop),
        read,
        decided,
        time);
  }
}
