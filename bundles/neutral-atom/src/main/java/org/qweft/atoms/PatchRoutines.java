package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qweft.api.internal.patches.RotatedCode;
import org.qweft.api.moves.Action;
import org.qweft.api.moves.Clause;
import org.qweft.api.moves.Move;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Step;

/**
 * The routines of one patch, with their readings. An event runs them in step in many slots, whose
 * patches then share the AODs.
 */
final class PatchRoutines {
  /** What a round is to a patch. All kinds make the same moves. */
  enum Kind {
    PLAIN,
    /** The first after its data were reset in that basis. */
    FRESH,
    /** The first after it has grown from a smaller core. */
    GROWN,
    /** Its data are read in that basis, in the image of its checks. */
    LAST,
    /** Only the second half is lit, which turns an unrotated patch into a rotated one. */
    ARRIVING,
    /** Only the first half is lit, which does the reverse. */
    LEAVING,
    /** Its atoms hold no qubit, and only keep their slot. */
    RESTING
  }

  /** A kind of round, with the basis or the distance of the core that it needs. */
  record Turn(Kind kind, Basis basis, int core) {
    static final Turn PLAIN = of(Kind.PLAIN);

    static Turn of(Kind kind) {
      return new Turn(kind, Basis.Z, 0);
    }
  }

  /** A whole round, or one of its halves around the folds. */
  enum Piece {
    WHOLE,
    FIRST,
    SECOND
  }

  /** A check meets a data qubit from this far, in each direction, off its own place. */
  private static final int REACH = 2;

  private static final List<Integer> SLOT = List.of(0);

  final PatchReadings readings;
  private final Script script;
  private final PatchAtoms atoms;
  private final Motion motion;
  private final int d;
  private final Map<List<Object>, Routine> routines = new HashMap<>();
  private final Map<Object, Integer> numbers = new HashMap<>();

  PatchRoutines(Script script, PatchMotion patch) {
    this.script = script;
    atoms = new PatchAtoms(new PatchFloor(1, 1), patch, patch.pitch());
    motion = patch.motion();
    d = patch.d();
    readings = new PatchReadings(d);
  }

  private Routine kept(Consumer<Routine> writing, Object... key) {
    return routines.computeIfAbsent(
        List.of(key),
        unused -> {
          Routine out = new Routine(motion, atoms.motion.foldStride());
          writing.accept(out);
          return out;
        });
  }

  private List<Routine.Goal> data() {
    return List.of(atoms.data(-1, SLOT));
  }

  Routine clearing() {
    return kept(out -> out.within(Move.Kind.CLEAR, List.of(atoms.box(0))), "clear");
  }

  Routine filling() {
    return kept(out -> out.on(Move.Kind.FILL, 0, "", atoms.all(SLOT)), "fill");
  }

  /** The outer checks of a patch whose other atoms have come. */
  Routine completion() {
    return kept(out -> out.on(Move.Kind.FILL, 0, "", atoms.aroundCore(0, d)), "complete");
  }

  /** Resets the data that a patch needs before that first round. */
  Routine preparation(Turn turn) {
    return kept(
        out -> {
          if (turn.kind() == Kind.FRESH) {
            out.on(Move.Kind.RESET, 0, turn.basis().name(), data());
          } else {
            Zones.BOTH.forEach(
                basis ->
                    out.on(Move.Kind.RESET, 0, basis.name(), readings.rim(turn.core(), basis)));
          }
        },
        "prepare",
        turn);
  }

  /** Reads out the data outside a core of that distance. */
  Routine shrinking(int core) {
    return kept(
        out ->
            out.on(Move.Kind.READOUT, 0, "X", readings.rim(core, Basis.X))
                .on(Move.Kind.READOUT, motion.readout(), "Z", readings.rim(core, Basis.Z)),
        "shrink",
        core);
  }

  /**
   * Reads out the patches in the zones that the steps name, with no round, and stores their bits. A
   * decision's other basis is an H before its readout.
   */
  void read(List<Step.Measure> measures, int zone, double time, String label) {
    List<Action.Part> parts = new ArrayList<>();
    for (Step.Measure measure : measures) {
      Routine routine =
          kept(
              out -> {
                if (measure.isDecision()) {
                  out.when(0).on(Move.Kind.GATE, 0, "h", data());
                }
                out.on(Move.Kind.READOUT, motion.readout(), measure.basis().name(), data());
              },
              "read",
              measure.basis(),
              measure.isDecision());
      parts.add(
          script.part(
              routine,
              measure.blocks(),
              measure.isDecision() ? List.of(measure.selector()) : List.of(),
              Action.NONE));
    }
    script.add(time, zone, parts, 1, label);
    for (Step.Measure measure : measures) {
      Basis basis = measure.basis();
      script.add(
          new Action.Decode(
              measure.block(),
              readout(measure.isDecision() ? basis.other() : basis),
              measure.selector(),
              measure.isDecision() ? readout(basis) : Action.NONE,
              measure.block(),
              slot(measure),
              0));
    }
  }

  /** Stores the bit of a patch that was read in its last round. */
  void store(Step.Measure measure) {
    int reading =
        numbers.computeIfAbsent(
            List.of(measure.basis()),
            key -> script.reading(List.of(Clause.observables(readings.logical(measure.basis())))));
    script.add(
        new Action.Decode(
            measure.block(), reading, Action.NONE, Action.NONE, measure.block(), slot(measure), 0));
  }

  private int slot(Step.Measure measure) {
    return measure.cells().isEmpty() ? script.newSlots(1) : measure.firstOutcome();
  }

  private int readout(Basis basis) {
    return numbers.computeIfAbsent(basis, key -> script.reading(readings.readout(basis)));
  }

  int reading(Turn turn) {
    return numbers.computeIfAbsent(
        turn,
        key ->
            script.reading(
                switch (turn.kind()) {
                  case PLAIN, ARRIVING -> readings.round(Zones.BOTH);
                  case FRESH -> readings.round(List.of(turn.basis()));
                  case GROWN -> readings.grown(turn.core());
                  case LAST -> readings.lastRound(turn.basis());
                  case LEAVING ->
                      Zones.BOTH.stream()
                          .flatMap(basis -> readings.outerChecks(basis).stream())
                          .map(side -> Clause.detectors(side.each()))
                          .toList();
                  case RESTING -> List.of();
                }));
  }

  Routine round(Turn turn, Piece piece) {
    return kept(out -> round(out, turn, piece), turn, piece);
  }

  /** A plain round, after a wait that makes it last that long, if it is shorter. */
  Routine idleRound(double interval) {
    return kept(
        out -> {
          out.pause(interval - script.lot.array.surfaceRound(motion));
          double end = out.duration() + script.lot.array.surfaceRound(motion);
          round(out, Turn.PLAIN, Piece.WHOLE);
          out.pause(end - out.duration());
        },
        interval);
  }

  private void round(Routine out, Turn turn, Piece piece) {
    List<Routine.Goal> homes =
        IntStream.range(0, PatchAtoms.GROUPS).mapToObj(group -> atoms.checks(group, SLOT)).toList();
    List<Routine.Goal> parked =
        homes.stream()
            .map(home -> new Routine.Goal(home.aod(), parked(home.xs()), parked(home.ys())))
            .toList();
    Function<Basis, List<Routine.Goal>> checks =
        basis -> homes.stream().filter(home -> PatchAtoms.basis(home.aod()) == basis).toList();
    int half = RotatedCode.LAYERS / 2;
    if (piece != Piece.SECOND) {
      Zones.BOTH.forEach(
          basis ->
              out.on(
                  Move.Kind.RESET,
                  0,
                  basis.name(),
                  turn.kind() == Kind.ARRIVING
                      ? readings.outerChecks(basis)
                      : checks.apply(basis)));
    }
    out.pick(piece == Piece.SECOND ? parked : homes);
    for (int layer = piece == Piece.SECOND ? half : 0;
        layer < (piece == Piece.FIRST ? half : RotatedCode.LAYERS);
        layer++) {
      int now = layer;
      out.move(
          homes.stream()
              .map(
                  home ->
                      home.shifted(
                          REACH * (2 * RotatedCode.right(PatchAtoms.basis(home.aod()), now) - 1),
                          REACH * (2 * RotatedCode.down(PatchAtoms.basis(home.aod()), now) - 1)))
              .toList());
      if (turn.kind() == (layer < half ? Kind.ARRIVING : Kind.LEAVING)) {
        out.pause(motion.gate());
      } else {
        out.cnot(List.of(0, 1));
      }
    }
    out.move(piece == Piece.FIRST ? parked : homes);
    out.drop();
    if (piece != Piece.FIRST) {
      if (turn.kind() == Kind.LAST) {
        out.on(Move.Kind.READOUT, 0, turn.basis().name(), data());
      }
      Zones.BOTH.forEach(
          basis ->
              out.on(
                  Move.Kind.READOUT,
                  basis == Basis.Z ? motion.readout() : 0,
                  basis.name(),
                  turn.kind() == Kind.LEAVING ? readings.outerChecks(basis) : checks.apply(basis)));
      out.on(Move.Kind.REPLACE, script.lot.array.reload(), "", atoms.all(SLOT));
    }
  }

  /** The last outer checks would lie in a transposition's way, so they go beyond its box. */
  private int[] parked(int[] lines) {
    int last = Routine.SITE * (d - 1) + PatchAtoms.HALF;
    return Arrays.stream(lines)
        .map(line -> line == last ? line + Routine.SITE * (atoms.motion.box() - d + 1) : line)
        .toArray();
  }

  /** With {@code isGuarded}, its light needs the first condition. */
  Routine quarterTurn(Basis axis, boolean isGuarded) {
    return kept(
        out -> new PatchFolds(atoms, out.when(isGuarded ? 0 : Action.NONE)).quarterTurn(axis),
        "s",
        axis,
        isGuarded);
  }

  /** Without the gates, the patch is only mirrored. */
  Routine hadamard(boolean withGates) {
    return kept(out -> new PatchFolds(atoms, out).hadamard(withGates), "h", withGates);
  }
}
