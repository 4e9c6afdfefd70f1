package org.qweft.atoms;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.LimitException;
import org.qweft.api.moves.Action;
import org.qweft.api.moves.Clause;
import org.qweft.api.moves.Move;
import org.qweft.api.moves.Pattern;
import org.qweft.api.schedule.Basis;

/**
 * The state of the zones for blocks during one stretch. A live block runs as many syndrome rounds
 * as fit between its instructions.
 */
final class Zones {
  /**
   * A round as it runs in some zones, with the reading of its first pass and that of all others.
   */
  record Round(Routine routine, List<Integer> zones, int first, int later) {}

  private static final class State {
    private @Nullable Block block;
    @Nullable Round round;
    private boolean isFirst;
    private boolean hasAtoms;
    private double free;
    private int owed;
  }

  /** Rounding must not cost a round, or a wait. */
  static final double SLACK = 1e-6;

  static final List<Basis> BOTH = List.of(Basis.values());

  private final Script script;
  private final List<State> states = new ArrayList<>();
  private final AtomArray array;

  /** No zone is used before that time. */
  Zones(Script script, double start) {
    this.script = script;
    array = script.lot.array;
    script.lot.grid.rooms.forEach(room -> states.add(new State()));
    states.forEach(state -> state.free = start);
  }

  /** The zone's number among all of the machine's. */
  int number(int zone) {
    return script.firstRoom + zone;
  }

  Routine round(Block block) {
    return script.kept(
        List.of("round", block),
        () -> script.kept(List.of("round", block.lines()), () -> RoundWriter.of(block, array)));
  }

  Block block(int zone) {
    Block block = states.get(zone).block;
    if (block == null) {
      throw new LimitException(script.line(), "the schedule uses a block that is not prepared");
    }
    return block;
  }

  BitSet live() {
    BitSet live = new BitSet();
    IntStream.range(0, states.size())
        .filter(zone -> states.get(zone).round != null)
        .forEach(live::set);
    return live;
  }

  /** When the zone can begin something new. */
  double ready(int zone) {
    State state = states.get(zone);
    return state.free + (state.round == null ? 0 : state.owed * state.round.routine().duration());
  }

  /** Runs rounds until then. */
  void idleUntil(int zone, double time) {
    State state = states.get(zone);
    Round round = state.round;
    long count =
        round == null ? 0 : (long) ((time - state.free) / round.routine().duration() + SLACK);
    if (round != null && count > 0) {
      long first = state.isFirst ? 1 : 0;
      long owed = Math.max(first, Math.min(count, state.owed));
      rounds(zone, round, round.first(), first, "round");
      rounds(zone, round, round.later(), owed - first, "round");
      rounds(zone, round, round.later(), count - owed, Script.IDLE);
      state.isFirst = false;
      state.owed = (int) Math.max(0, state.owed - count);
    }
  }

  private void rounds(int zone, Round round, int reading, long count, String label) {
    if (count > 0) {
      script.add(
          states.get(zone).free,
          number(zone),
          List.of(script.part(round.routine(), round.zones(), List.of(), reading)),
          count,
          label);
      states.get(zone).free += count * round.routine().duration();
    }
  }

  /** Runs a routine of the zone's, and returns when it ends. */
  double run(int zone, double start, Routine routine, String label) {
    return run(zone, start, routine, List.of(), label);
  }

  /** The same with conditions for its light. */
  double run(int zone, double start, Routine routine, List<Integer> conditions, String label) {
    idleUntil(zone, start);
    if (routine.size() > 0) {
      script.add(
          start,
          number(zone),
          List.of(script.part(routine, List.of(number(zone)), conditions, Action.NONE)),
          1,
          label);
    }
    states.get(zone).hasAtoms = true;
    busy(zone, start + routine.duration(), 0);
    return start + routine.duration();
  }

  /** Reads the zone's block out, and returns when that ends. */
  double read(int zone, double start, Basis basis) {
    Motion motion = array.motion();
    double done =
        run(
            zone,
            start,
            new Routine(motion)
                .on(Move.Kind.READOUT, motion.readout(), basis.name(), block(zone).data()),
            "measure");
    release(zone);
    return done;
  }

  /**
   * Reads the zone's block out. Each of its cells that reads 1 gives the same member of that
   * pattern a Pauli, if the guard is on.
   */
  double read(int zone, Basis basis, int guard, int target, Basis pauli, Pattern on) {
    BlockReadings own = new BlockReadings(block(zone));
    double done = read(zone, ready(zone), basis);
    script.decode(
        number(zone),
        own.readout(basis, List.of(Clause.flips(own.logicals(basis), pauli.name(), on))),
        guard,
        number(target),
        0);
    return done;
  }

  /** Keeps the zone's own AODs still until then, and has so many rounds follow. */
  void busy(int zone, double until, int rounds) {
    State state = states.get(zone);
    state.free = Math.max(state.free, until);
    state.owed = Math.max(state.owed, rounds);
  }

  /** From now on the zone holds this block, whose checks are all +1. It owes so many rounds. */
  void hold(int zone, Block block, int rounds) {
    hold(zone, block, rounds, BOTH);
  }

  /** The same for a block that knows only its checks of those bases. */
  void hold(int zone, Block block, int rounds, List<Basis> known) {
    repeat(
        zone,
        new Round(round(block), List.of(number(zone)), reading(block, known), reading(block, BOTH)),
        rounds);
    states.get(zone).block = block;
  }

  private int reading(Block block, List<Basis> known) {
    return script.kept(
        List.of("reading", block, known),
        () -> script.reading(new BlockReadings(block).round(known)));
  }

  /** From now on the zone runs this round whenever it is free. It owes so many. */
  void repeat(int zone, Round round, int rounds) {
    State state = states.get(zone);
    state.round = round;
    state.isFirst = round.first() != round.later();
    state.hasAtoms = true;
    state.owed = rounds;
  }

  /** From now on the zone runs no rounds. */
  void release(int zone) {
    states.get(zone).round = null;
    states.get(zone).block = null;
    states.get(zone).owed = 0;
  }

  /** Lets go of whatever atoms the zone has then. */
  void empty(int zone, double time) {
    run(zone, time, new Routine(array.motion()).on(Move.Kind.LOAD, 0, "", List.of()), "clear");
    release(zone);
    states.get(zone).hasAtoms = false;
  }

  /** When every zone is ready, or that time if it is later. */
  double allReady(double earliest) {
    return IntStream.range(0, states.size()).mapToDouble(this::ready).reduce(earliest, Math::max);
  }

  /** The live blocks run rounds until then, and all other atoms are let go. */
  void finish(double end) {
    for (int zone = 0; zone < states.size(); zone++) {
      idleUntil(zone, end);
      if (states.get(zone).round == null && states.get(zone).hasAtoms) {
        empty(zone, end);
      }
    }
  }
}
