package org.qweft.atoms;

import java.util.List;
import java.util.stream.IntStream;
import org.qweft.api.code.BlockShape;
import org.qweft.api.moves.Move;
import org.qweft.api.schedule.Basis;
import org.qweft.codes.Lines;
import org.qweft.codes.Sweep;

/**
 * Writes a syndrome round. The checks ride in the AODs from the first gate to the last, and slide
 * past the data.
 */
final class RoundWriter {
  /** Some of an axis's pulses, for one kind of check. */
  private record Run(Basis checks, int axis, int from, int to) {}

  private final Block block;
  private final Motion motion;
  private final Routine out;

  private RoundWriter(Block block, Motion motion, double stride) {
    this.block = block;
    this.motion = motion;
    out = new Routine(motion, stride);
  }

  static Routine of(Block block, AtomArray array) {
    RoundWriter writer = new RoundWriter(block, array.motion(), array.roundStride(block.shape()));
    writer.write();
    writer.out.on(Move.Kind.REPLACE, array.reload(), "", block.all());
    // The estimate bounds the hand-overs of a long sweep, and the round keeps to its time.
    double rest = array.round(block.shape()) - writer.out.duration();
    writer.out.pause(rest > Zones.SLACK * writer.out.duration() ? rest : 0);
    return writer.out;
  }

  private void write() {
    for (Basis basis : Basis.values()) {
      out.on(Move.Kind.RESET, 0, basis.name(), List.of(block.atoms(Block.sector(basis))));
    }
    int cut = BlockShape.halved(block.lines().get(0).travel(), block.lines().get(1).travel());
    Lines halved = block.lines().get(cut);
    Lines whole = block.lines().get(1 - cut);
    int count = halved.pulses().size();
    int half = Sweep.half(count);
    int across = whole.pulses().size();
    double[] halfLegs = halved.sweep().halvedLegs(halved.gaps());
    if (motion.aods() == 2) {
      out.pick(List.of(home(Basis.X), home(Basis.Z)));
    }
    together(new Run(Basis.X, cut, 0, half), new Run(Basis.Z, cut, half, count), halfLegs);
    together(
        new Run(Basis.X, 1 - cut, 0, across),
        new Run(Basis.Z, 1 - cut, 0, across),
        whole.sweep().legs(whole.gaps(), 0, across));
    together(new Run(Basis.X, cut, half, count), new Run(Basis.Z, cut, 0, half), halfLegs);
    if (motion.aods() == 2) {
      out.drop();
    }
    // One image reads both kinds.
    out.on(Move.Kind.READOUT, 0, "X", List.of(block.atoms(Block.sector(Basis.X))));
    out.on(Move.Kind.READOUT, motion.readout(), "Z", List.of(block.atoms(Block.sector(Basis.Z))));
  }

  private void together(Run x, Run z, double[] legs) {
    if (motion.aods() == 2) {
      sweep(List.of(x, z), legs);
      return;
    }
    for (Run run : List.of(x, z)) {
      out.pick(List.of(home(run.checks())));
      sweep(List.of(run), legs);
      out.drop();
    }
  }

  private void sweep(List<Run> runs, double[] legs) {
    for (int leg = 0; leg < legs.length; leg++) {
      int step = leg;
      out.move(
          runs.stream()
              .map(
                  run ->
                      run.from() + step < run.to()
                          ? at(run, run.from() + step)
                          : home(run.checks()))
              .toList(),
          legs[leg]);
      if (leg + 1 < legs.length) {
        out.cnot(runs.get(0).checks() == Basis.X ? List.of(0) : List.of());
      }
    }
  }

  private Routine.Goal home(Basis checks) {
    Routine.Goal atoms = block.atoms(Block.sector(checks));

    return new Routine.Goal(checks == Basis.X ? 0 : motion.aods() - 1, atoms.xs(), atoms.ys());
  }

  private Routine.Goal at(Run run, int pulse) {
    Lines along = block.lines().get(run.axis());
    boolean bitsMove = !Block.holdsChecks(Block.sector(run.checks()), run.axis());
    int[] lines =
        (bitsMove ? along.bits() : along.checks())
            .stream().mapToInt(Integer::intValue).sorted().toArray();
    int[] shifts =
        along
            .sweep()
            .shifts(
                along.pulses().get(pulse),
                bitsMove,
                bitsMove ? along.sweep().bits() : along.sweep().checks());
    Routine.Goal home = home(run.checks());
    int[] places =
        IntStream.range(0, lines.length)
            .map(i -> home.along(run.axis())[i] + Routine.SITE / Sweep.THIRDS * shifts[lines[i]])
            .toArray();
    return home.shifted(-1, -1).with(run.axis(), places);
  }
}
