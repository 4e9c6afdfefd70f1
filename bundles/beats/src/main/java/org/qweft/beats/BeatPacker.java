package org.qweft.beats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qweft.api.LimitException;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.PatchCompiler;
import org.qweft.api.service.Strategy;
import org.qweft.machine.Numbering;

/** Packs a schedule for single patches as its steps come, and refuses a beat that could not run. */
public final class BeatPacker implements Strategy.Sink {

  /** The phases of a beat, as one patch may pass through them. */
  private static final int ARRIVAL = 0;

  private static final int CNOT = 1;
  private static final int S = 2;
  private static final int H = 3;
  private static final int OVER = 4;

  private final int tPerRotation;

  /** Whether T states come with correction patches. */
  private final boolean corrected;

  private final int loopPasses;
  private final int maxAods;
  private final boolean keepsSteps;
  private final List<Role> roles = new ArrayList<>();
  private final List<BeatList> routines = new ArrayList<>();
  private final Numbering<BeatShape> shapes = new Numbering<>();

  private final Numbering<Site> sites = new Numbering<>();
  private final Map<BeatList.Beats, BeatList.Beats> runs = new HashMap<>();
  private final Map<BeatList.Transfer, BeatList.Transfer> transfers = new HashMap<>();
  private final Set<InstructionKind> kinds = EnumSet.noneOf(InstructionKind.class);
  private final Crowding crowding = new Crowding();
  private @Nullable Body top;
  private int mostGuests;
  private int columns;
  private long packedEntries;

  /** With {@code keepsSteps}, a timetable can be made from the result. */
  public BeatPacker(
      int tPerRotation, boolean corrected, int loopPasses, int maxAods, boolean keepsSteps) {
    this.tPerRotation = tPerRotation;
    this.corrected = corrected;
    this.loopPasses = loopPasses;
    this.maxAods = maxAods;
    this.keepsSteps = keepsSteps;
    sites.number(Site.NONE);
  }

  @Override
  public void block(Role role) {
    roles.add(role);
  }

  @Override
  public void routine(List<Step> steps) {
    routines.add(pack(steps));
  }

  @Override
  public void step(Step step) {
    top().add(step);
  }

  /** The schedule's steps must be those that were heard. */
  public PackedBeats finish(Schedule schedule) {
    top().flush();
    return new PackedBeats(
        schedule,
        top().list,
        shapes.items(),
        sites.items(),
        kinds,
        Collections.frequency(roles, Role.DATA),
        mostGuests,
        Collections.frequency(roles, Role.STORE),
        columns,
        crowding,
        maxAods,
        corrected,
        packedEntries + top().list.entries.size());
  }

  private Body top() {
    if (top == null) {
      top = new Body();
    }
    return top;
  }

  private BeatList pack(List<Step> steps) {
    Body body = new Body();
    steps.forEach(body::add);
    body.flush();
    packedEntries += body.list.entries.size();
    return body.list;
  }

  /** Reads one list of steps. */
  private final class Body {
    final BeatList list = new BeatList();
    private final PatchFloor floor =
        PatchFloor.of(roles.size() - Collections.frequency(roles, Role.STORE));

    /** For each patch that rotates, the beat in which it began, earliest first. */
    private final Map<Integer, Long> rotating = new LinkedHashMap<>();

    private final int[] states = new int[PackedBeats.STATES.size()];
    private OpenBeat beat = new OpenBeat(floor, maxAods, crowding);
    private List<Step> steps = new ArrayList<>();
    private Site site = Site.NONE;
    private long now;
    private int guests;
    private int leaving;

    /** The berths that were in use in the last beat. */
    private int held;

    void add(Step step) {
      kinds.add(step.kind());
      switch (step.kind()) {
        case PREPARE -> {
          // The stores are made while the first magic states are.
          if (roles.get(step.blocks().get(0)) != Role.STORE) {
            arrive(step, isGuest(step.blocks().get(0)));
          }
        }
        case TRANSFER -> transfer((Step.Transfer) step);
        case SUPPLY -> {
          Step.Supply supply = (Step.Supply) step;
          if (supply.state() == MagicState.T && supply.isCorrected() != corrected) {
            throw new LimitException(
                step.site().line(),
                "either all T states of a schedule have a correction patch, or none has");
          }
          states[PackedBeats.STATES.indexOf(supply.state())]++;
          arrive(step, true);
          beat.delivered += step.blocks().size();
        }
        case CNOT -> enter(step, CNOT, CNOT).cnot((Step.Cnot) step);
        case QUARTER_TURN -> enter(step, S, S).quarterTurn((Step.QuarterTurn) step);
        case H_SWAP -> enter(step, H, H).hadamard(step.blocks().get(0));
        case MEASURE -> {
          Step.Measure measure = (Step.Measure) step;
          if (measure.isDecision()) {
            enter(step, ARRIVAL, OVER).decide(measure);
          } else {
            enter(step, S, OVER).readOut(measure.firstOutcome());
          }
          leaving += isGuest(step.blocks().get(0)) ? 1 : 0;
        }
        case ROTATE -> rotate((Step.Rotate) step);
        case ROUND -> rounds(((Step.Round) step).count());
        case ASSIGN -> {
          beat.assign((Step.Assign) step);
          if (keepsSteps) {
            steps.add(step);
          }
        }
        case FRAME -> {
          if (keepsSteps) {
            steps.add(step);
          }
        }
        case BRANCH ->
            region(step, step.bodies().stream().map(BeatPacker.this::pack).toList(), 1, true);
        case REPEAT ->
            region(
                step,
                List.of(pack(step.bodies().get(0))),
                ((Step.Repeat) step).passes().doubleValue(),
                false);
        case WHILE -> region(step, List.of(pack(step.bodies().get(0))), loopPasses, true);
        case CALL -> region(step, List.of(routines.get(((Step.Call) step).routine())), 1, false);
        case GPPM, CONSUME, CZ_S, TRANSLATE, SWITCH, INJECT ->
            throw new LimitException(
                step.site().line(), "patches have no instruction " + step.kind().jsonName());
      }
    }

    /** Runs the rounds that the steps so far still need. */
    void flush() {
      if (!beat.isEmpty()) {
        rounds(1);
      }
      while (!rotating.isEmpty()) {
        rounds(1);
      }
      list.trailing = steps;
    }

    private boolean isGuest(int slot) {
      return roles.get(slot) != Role.DATA;
    }

    private OpenBeat enter(Step step, int phase, int lastPhase) {
      if (!rotating.isEmpty() && rotates(step.blocks())) {
        throw new LimitException(
            step.site().line(),
            "this " + step.kind().jsonName() + " is on a patch whose rotation has not ended");
      }
      beat.enter(step, phase, lastPhase);
      site = site.line() == 0 ? step.site() : site;
      if (keepsSteps) {
        steps.add(step);
      }
      return beat;
    }

    private boolean rotates(List<Integer> slots) {
      for (int i = 0; i < slots.size(); i++) {
        if (rotating.containsKey(slots.get(i))) {
          return true;
        }
      }
      return false;
    }

    /** A qubit's own patch is prepared where it lies. All others come from the floor's edge. */
    private void arrive(Step step, boolean flies) {
      enter(step, ARRIVAL, OVER);
      for (int slot : step.blocks()) {
        guests += isGuest(slot) ? 1 : 0;
        if (flies) {
          beat.arrive(slot);
        }
      }
    }

    /**
     * The patches fly between the floor's edge and their slots, and take one gate to change their
     * form.
     */
    private void transfer(Step.Transfer transfer) {
      columns = Math.max(columns, transfer.column() + 1);
      list.add(
          transfers.computeIfAbsent(
              new BeatList.Transfer(transfer.mode(), transfer.store()), key -> key),
          sites.number(transfer.site()));
      if (keepsSteps) {
        list.steps.add(List.of(transfer));
      }
      enter(transfer, ARRIVAL, OVER).coupled += transfer.patches().size();
      beat.delivered += transfer.patches().size();
      guests += (int) transfer.patches().stream().filter(this::isGuest).count();
      transfer
          .patches()
          .forEach(transfer.mode() == Step.Transfer.Mode.WRITE_BACK ? beat::leave : beat::arrive);
    }

    private void rotate(Step.Rotate rotate) {
      enter(rotate, CNOT, OVER).await(rotate, rotate.guard());
      rotate.angle().forEachSlot(slot -> beat.await(rotate, slot));
      rotating.put(rotate.block(), now);
      list.rotations++;
      // Its first T state arrived in the last beat.
      held += corrected ? 2 : 1;
      mostGuests = Math.max(mostGuests, held);
    }

    private void rounds(int count) {
      for (long left = count; left > 0; ) {
        // The beats are alike until a rotation takes its last T state, or ends.
        long alike = beat.isEmpty() ? left : 1;
        int takers = 0;
        for (long began : rotating.values()) {
          // A correction patch also serves for each of the closing S gates.
          long toTake =
              began + tPerRotation + (corrected ? PatchCompiler.Target.CLOSING_BEATS : 0) - now;
          takers += toTake > 0 ? 1 : 0;
          alike =
              Math.min(alike, toTake > 0 ? toTake : toTake + PatchCompiler.Target.CLOSING_BEATS);
        }
        emit((int) alike, takers);
        left -= alike;
        now += alike;
        rotating
            .values()
            .removeIf(began -> began + tPerRotation + PatchCompiler.Target.CLOSING_BEATS <= now);
      }
    }

    private void emit(int beats, int takers) {
      // A rotation under way has a CNOT, on two patches, and an S.
      int coupled = beat.coupled + 2 * rotating.size();
      int folded = beat.folded + (corrected ? 0 : rotating.size());
      int each = PatchCompiler.Target.rotationBerths(corrected);
      int present = guests + each * rotating.size();
      int shape = shapes.number(beat.close(rotating.keySet(), corrected));
      list.add(
          runs.computeIfAbsent(
              new BeatList.Beats(shape, beats, states[0] + takers, states[1]), key -> key),
          sites.number(site));
      list.loads.merge(
          shape, new BeatList.Load(1, coupled, folded, present).times(beats), BeatList.Load::plus);
      keep();
      // A rotation's closing beats take no T state, so others may use its berths.
      held = guests + each * takers;
      mostGuests = Math.max(mostGuests, held);
      guests -= leaving;
      leaving = 0;
      site = rotating.isEmpty() ? Site.NONE : site;
      Arrays.fill(states, 0);
    }

    private void region(Step step, List<BeatList> arms, double passes, boolean decides) {
      flush();
      list.add(new BeatList.Region(arms, passes, decides), sites.number(step.site()));
      if (keepsSteps) {
        steps.add(step);
      }
      keep();
      beat = new OpenBeat(floor, maxAods, crowding);
    }

    private void keep() {
      if (keepsSteps) {
        list.steps.add(steps);
        steps = new ArrayList<>();
        list.trailing = steps;
      }
    }
  }
}
