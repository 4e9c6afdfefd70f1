package org.qweft.atoms;

import java.util.List;
import java.util.function.IntPredicate;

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
    double duration(Motion motion) {
      double legs = motion.move(right) + motion.move(down);
      return switch (kind) {
        case GATES -> motion.gate();
        case MEET ->
            (3 - motion.aods())
                * (2 * (motion.lift() + legs + motion.move(Motion.SIDESTEP)) + motion.gate());
        case MOVE -> motion.aods() == 2 ? 2 * motion.lift() + legs : 6 * motion.lift() + 2 * legs;
      };
    }
  }

  double duration(Motion motion) {
    double sum = 0;
    for (Stage stage : stages) {
      sum += stage.duration(motion);
    }
    return sum;
  }
}
