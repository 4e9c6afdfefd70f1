package org.qweft.atoms;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qweft.api.LimitException;
import org.qweft.api.moves.Move;
import org.qweft.api.schedule.Basis;
import org.qweft.codes.Lines;

/**
 * The state of one machine's zones for blocks. A live block runs as many syndrome rounds as fit
 * between its instructions.
 */
final class Zones {
  private static final class State {
    private @Nullable Block block;
    @Nullable Routine round;
    private boolean loaded;
    private double free;
    private int owed;
  }

  /** Rounding must not cost a round, or a wait. */
  static final double SLACK = 1e-6;

  private final Script script;
  private final Map<List<Lines>, Routine> rounds = new HashMap<>();
  private final IdentityHashMap<Block, Routine> roundsByBlock = new IdentityHashMap<>();
  private final List<State> states = new ArrayList<>();
  private final AtomArray array;

  /** No zone is used before that time. */
  Zones(Script script, double start) {
    this.script = script;
    array = script.lot.array;
    script.lot.grid.rooms.forEach(room -> states.add(new State()));
    states.forEach(state -> state.free = start);
  }

  Routine round(Block block) {
    return roundsByBlock.computeIfAbsent(
        block, own -> rounds.computeIfAbsent(own.lines(), key -> RoundWriter.of(own, array)));
  }

  Block block(int zone) {
    Block block = states.get(zone).block;
    if (block == null) {
      throw new LimitException(script.line(), "the schedule uses a block that is not prepared");
    }
    return block;
  }

  /** When the zone can begin something new. */
  double ready(int zone) {
    State state = states.get(zone);
    return state.free + (state.round == null ? 0 : state.owed * state.round.duration());
  }

  /** Runs rounds until then. */
  void idleUntil(int zone, double time) {
    State state = states.get(zone);
    Routine round = state.round;
    if (round != null) {
      long count = (long) ((time - state.free) / round.duration() + SLACK);
      if (count > 0) {
        long owed = Math.min(count, state.owed);
        script.add(state.free, script.firstRoom + zone, round, owed, "round");
        script.addIdle(
            state.free + owed * round.duration(), script.firstRoom + zone, round, count - owed);
        state.free += count * round.duration();
      }
      state.owed = (int) Math.max(0, state.owed - count);
    }
  }

  /** Runs a routine of the zone's, and returns when it ends. */
  double run(int zone, double start, Routine routine, String label) {
    idleUntil(zone, start);
    script.add(start, script.firstRoom + zone, routine, 1, label);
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
    hold(zone, null, 0);
    return done;
  }

  /** Keeps the zone's own AODs still until then, and has so many rounds follow. */
  void busy(int zone, double until, int rounds) {
    State state = states.get(zone);
    state.free = Math.max(state.free, until);
    state.owed = Math.max(state.owed, rounds);
  }

  /** Whether the zone had no atoms so far. It has them from now on. */
  boolean needsAtoms(int zone) {
    boolean needs = !states.get(zone).loaded;
    states.get(zone).loaded = true;
    return needs;
  }

  /** From now on the zone holds this block, or none. */
  void hold(int zone, @Nullable Block block, int rounds) {
    repeat(zone, block == null ? null : round(block), rounds);
    states.get(zone).block = block;
  }

  /** From now on the zone runs this round whenever it is free, or none. It owes so many. */
  void repeat(int zone, @Nullable Routine round, int rounds) {
    states.get(zone).round = round;
    states.get(zone).owed = rounds;
  }

  /** Lets go of whatever atoms the zone has then. */
  void empty(int zone, double time) {
    run(zone, time, new Routine(array.motion()).on(Move.Kind.LOAD, 0, "", List.of()), "clear");
    hold(zone, null, 0);
  }
}
