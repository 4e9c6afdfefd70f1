package org.qweft.beats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.qweft.api.LimitException;
import org.qweft.api.internal.patches.Waves;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.schedule.Step;

/** The steps of the beat that is being read, and the outcomes that are not yet decoded. */
final class OpenBeat {
  private final PatchFloor floor;
  private final int maxAods;
  private final List<Step.Cnot> cnots = new ArrayList<>();

  /** The rows of the floor with an S or an H. The patches of a row share AODs. */
  private final BitSet sRows = new BitSet();

  private final BitSet hRows = new BitSet();

  /** The slots whose patches fly in along their rows, and those that leave up their columns. */
  private final List<Integer> arriving = new ArrayList<>();

  private final List<Integer> leaving = new ArrayList<>();
  private final Crowding crowding;
  private final Map<Integer, Integer> phases = new HashMap<>();

  /** The slots that come from readouts of this beat, and of the one before. */
  private Set<Integer> fresh = new HashSet<>();

  private Set<Integer> recent = new HashSet<>();

  /** At the start of a body, any outcome may be recent. */
  private boolean first = true;

  private int delivery;
  private boolean waits;
  private boolean readsEarly;
  private DecisionChain chain = new DecisionChain();

  /** The patches that are coupled to another, and those with an S or an H. */
  int coupled;

  int folded;

  /** The patches that come from factories and ports, or go to a port. */
  int delivered;

  OpenBeat(PatchFloor floor, int maxAods, Crowding crowding) {
    this.crowding = crowding;
    this.floor = floor;
    this.maxAods = maxAods;
  }

  boolean isEmpty() {
    return phases.isEmpty();
  }

  /** A patch passes through the phases of a beat in order, and through each at most once. */
  void enter(Step step, int phase, int lastPhase) {
    for (int slot : step.blocks()) {
      Integer before = phases.put(slot, lastPhase);
      if (before != null && before >= phase) {
        throw new LimitException(
            step.site().line(),
            "patch " + slot + " needs a round before this " + step.kind().jsonName());
      }
    }
  }

  void cnot(Step.Cnot cnot) {
    await(cnot, cnot.guard());
    cnots.add(cnot);
    coupled += 2;
  }

  /** The step comes at the start of the beat, and needs the slot. */
  void await(Step step, int slot) {
    requireEarlier(step, slot);
    waits |= isRecent(slot);
  }

  void decide(Step.Measure decision) {
    requireEarlier(decision, decision.selector());
    chain.decide(decision);
    recent.add(decision.firstOutcome());
  }

  private void requireEarlier(Step step, int slot) {
    if (fresh.contains(slot)) {
      throw new LimitException(
          step.site().line(),
          "this "
              + step.kind().jsonName()
              + " needs an outcome of its own beat: put a round before it");
    }
  }

  void quarterTurn(Step.QuarterTurn turn) {
    readsEarly |= fresh.contains(turn.guard());
    waits |= isRecent(turn.guard());
    sRows.set(floor.row(turn.block()));
    folded++;
  }

  void hadamard(int slot) {
    hRows.set(floor.row(slot));
    folded++;
  }

  void arrive(int slot) {
    arriving.add(slot);
    delivery = Math.max(delivery, floor.fromEdge(slot));
  }

  void leave(int slot) {
    leaving.add(slot);
    delivery = Math.max(delivery, 1 + floor.row(slot));
  }

  void readOut(int outcome) {
    fresh.add(outcome);
  }

  void assign(Step.Assign assign) {
    chain.assign(assign);
    assign
        .value()
        .forEachSlot(
            slot -> {
              if (fresh.contains(slot)) {
                fresh.add(assign.slot());
              } else if (recent.contains(slot)) {
                recent.add(assign.slot());
              }
            });
  }

  private boolean isRecent(int slot) {
    return slot != Step.ALWAYS && (first || recent.contains(slot));
  }

  /**
   * Ends the beat. Each rotation that is under way has a CNOT with a berth beside it, and either an
   * S or, if its states are {@code corrected}, a decision.
   */
  BeatShape close(Collection<Integer> rotating, boolean corrected) {
    List<BeatShape.Reach> reaches = new ArrayList<>(2);
    int flying = 0;
    for (Waves.Wave wave :
        cnots.isEmpty() ? List.<Waves.Wave>of() : Waves.of(cnots, floor, maxAods)) {
      reaches.add(wave.reach());
      flying = Math.max(flying, wave.aods());
      crowding.flying = Math.max(crowding.flying, wave.flights().size() + arriving.size());
    }
    if (!rotating.isEmpty()) {
      BitSet rows = new BitSet();
      for (int slot : rotating) {
        rows.set(floor.row(slot));
        arrive(slot);
        if (corrected) {
          arrive(slot);
        }
      }
      if (!corrected) {
        sRows.or(rows);
        readsEarly = true;
      }
      flying = addRotations(reaches, flying, rows.cardinality());
    }
    // The patches that enter a row from one side ride in one AOD, and so do those that leave a
    // column.
    int[] inward = queues(arriving, slot -> 2 * floor.row(slot) + (floor.fromRight(slot) ? 1 : 0));
    int[] outward = queues(leaving, floor::column);
    int convoys = inward[0] + outward[0];
    boolean together =
        convoys == 0
            || (leaving.isEmpty()
                && flying + convoys <= maxAods
                && rotating.size() <= 1
                && !Waves.block(cnots, arriving, floor));
    delivered += (corrected ? 2 : 1) * rotating.size();
    int rowsAtOnce = maxAods / BeatShape.LEAST_AODS;
    int folding =
        BeatShape.LEAST_AODS
            * Math.max(1, Math.min(rowsAtOnce, Math.max(sRows.cardinality(), hRows.cardinality())));
    BeatShape shape =
        new BeatShape(
            reaches,
            delivery,
            together ? 0 : turns(inward[0], maxAods) + turns(outward[0], maxAods),
            turns(sRows.cardinality(), rowsAtOnce),
            turns(hRows.cardinality(), rowsAtOnce),
            waits,
            readsEarly,
            Math.max(chain.longest(), corrected && !rotating.isEmpty() ? 1 : 0),
            Math.max(
                folding,
                Math.min(maxAods, together ? flying + convoys : Math.max(flying, convoys))));
    crowding.arrivals = Math.max(crowding.arrivals, inward[1]);
    crowding.departures = Math.max(crowding.departures, outward[1]);
    crowding.aods = Math.max(crowding.aods, shape.aods());
    crowding.folding = Math.max(crowding.folding, sRows.isEmpty() && hRows.isEmpty() ? 0 : folding);
    crowding.flying = Math.max(crowding.flying, arriving.size() + leaving.size() + rotating.size());
    crowding.delivered = Math.max(crowding.delivered, delivered);
    clear();
    return shape;
  }

  /** The number of queues that those slots form, and the length of the longest. */
  private static int[] queues(List<Integer> slots, IntUnaryOperator queue) {
    if (slots.size() <= 1) {
      return new int[] {slots.size(), slots.size()};
    }
    int[] sorted = new int[slots.size()];
    Arrays.setAll(sorted, i -> queue.applyAsInt(slots.get(i)));
    Arrays.sort(sorted);
    int[] found = new int[2];
    for (int i = 0, first = 0; i < sorted.length; i++) {
      if (i == 0 || sorted[i] != sorted[first]) {
        first = i;
        found[0]++;
      }
      found[1] = Math.max(found[1], i - first + 1);
    }
    return found;
  }

  /** Returns the AODs that then fly at once. */
  private int addRotations(List<BeatShape.Reach> reaches, int flying, int rows) {
    if (!reaches.isEmpty() && flying + rows <= maxAods) {
      BeatShape.Reach own = reaches.get(0);
      reaches.set(
          0, new BeatShape.Reach(Math.max(1, own.across()), Math.max(1, own.down()), own.wide()));
      return flying + rows;
    }
    reaches.addAll(Collections.nCopies(turns(rows, maxAods), new BeatShape.Reach(1, 1, false)));
    return Math.max(flying, Math.min(maxAods, rows));
  }

  private static int turns(int jobs, int atOnce) {
    return jobs == 0 ? 0 : (jobs - 1) / atOnce + 1;
  }

  private void clear() {
    recent = readsEarly ? new HashSet<>() : fresh;
    fresh = new HashSet<>();
    cnots.clear();
    phases.clear();
    sRows.clear();
    hRows.clear();
    arriving.clear();
    leaving.clear();
    delivered = 0;
    first = false;
    chain = new DecisionChain();
    waits = false;
    readsEarly = false;
    delivery = 0;
    coupled = 0;
    folded = 0;
  }
}
