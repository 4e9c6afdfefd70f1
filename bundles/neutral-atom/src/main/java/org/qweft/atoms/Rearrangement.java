package org.qweft.atoms;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.qweft.api.floor.Transit;

/** Stages that move a block's data atoms within its zone, with the gates between them. */
record Rearrangement(List<Rearrangement.Stage> stages) {
  /** Whole sites of a zone: the atoms where these rows and columns cross, and how far they go. */
  record Convoy(IntPredicate rows, IntPredicate columns, int down, int right) {}

  /** What a stage does once its convoys have arrived. */
  enum Kind {
    /** Leaves them there. */
    MOVE,
    /** Pulses CZ with the atoms that are there, and brings them back. */
    MEET,
    /** A layer of one-qubit gates, with no convoy. */
    GATES
  }

  /**
   * Up to two convoys that travel at once, first along the rows and then along the columns.
   *
   * @param right the longest way that a convoy may go along the rows, which sets the time
   */
  record Stage(Kind kind, List<Convoy> convoys, int down, int right) {
    static final Stage GATES = new Stage(Kind.GATES, List.of(), 0, 0);

    static Stage of(Kind kind, Convoy first, Convoy second) {
      return new Stage(
          kind,
          List.of(first, second),
          Math.max(Math.abs(first.down()), Math.abs(second.down())),
          Math.max(Math.abs(first.right()), Math.abs(second.right())));
    }

    Stage inverse() {
      return new Stage(
          kind,
          convoys.stream()
              .map(
                  convoy ->
                      new Convoy(
                          row -> convoy.rows().test(row - convoy.down()),
                          column -> convoy.columns().test(column - convoy.right()),
                          -convoy.down(),
                          -convoy.right()))
              .toList(),
          down,
          right);
    }

    /** A lone AOD parks the first convoy between the sites until the second has left. */
    Transit transit(AtomArray array, int lines) {
      Motion motion = array.motion();
      Relay legs = new Relay(motion, stride(motion, lines)).go(1, right).go(0, down);
      double moved = 0;
      for (Convoy convoy : convoys) {
        moved += share(convoy.rows(), lines) * share(convoy.columns(), lines);
      }
      return switch (kind) {
        case GATES -> array.carrying(motion.gate(), 0);
        case MEET ->
            array.carrying(
                (3 - motion.aods())
                    * (2 * (motion.lift() + legs.time() + motion.move(Motion.SIDESTEP))
                        + motion.gate()),
                moved * (2 + 2 * legs.transfers()));
        case MOVE ->
            motion.aods() == 2
                ? array.carrying(2 * motion.lift() + legs.time(), moved * (2 + legs.transfers()))
                : array.carrying(
                    6 * motion.lift() + 2 * legs.time(), moved * (3 + legs.transfers()));
      };
    }

    private static double share(IntPredicate taken, int lines) {
      return IntStream.range(0, lines).filter(taken).count() / (double) lines;
    }
  }

  /** On a block of so many lines a side. */
  Transit transit(AtomArray array, int lines) {
    return stages.stream()
        .map(stage -> stage.transit(array, lines))
        .reduce(Transit.NONE, Transit::plus);
  }

  /** No rearrangement reaches over more than twice its block's side. */
  static double stride(Motion motion, int lines) {
    return motion.stride(lines, 2 * lines + 2);
  }
}
