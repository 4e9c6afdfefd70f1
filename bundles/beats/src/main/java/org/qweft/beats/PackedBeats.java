package org.qweft.beats;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.schedule.Synthesis;
import org.qweft.machine.StateSupply;

/**
 * A schedule for single patches, made ready to be priced at any distance.
 *
 * @param berths the most short-lived patches at once
 * @param columns how many of a store's the transfers reach, from the first on
 * @param maxAods the limit under which its flights were routed
 * @param corrected whether its T states come with correction patches
 * @param size the entries of all its bodies
 */
public record PackedBeats(
    Schedule schedule,
    BeatList root,
    List<BeatShape> shapes,
    List<Site> sites,
    Set<InstructionKind> kinds,
    int qubits,
    int berths,
    int stores,
    int columns,
    Crowding crowding,
    int maxAods,
    boolean corrected,
    long size) {
  /** The states that patches take, in the order that arrays hold them. */
  public static final List<MagicState> STATES = List.of(MagicState.T, MagicState.CCZ);

  public static PackedBeats of(Schedule schedule, int loopPasses, int maxAods) {
    return pack(
        schedule,
        Stream.concat(
                Stream.of(
                    schedule.steps(),
                    schedule.synthesis().map(Synthesis::standIn).orElse(List.of())),
                schedule.routines().stream())
            .anyMatch(PackedBeats::hasCorrectedState),
        loopPasses,
        maxAods,
        false);
  }

  private static boolean hasCorrectedState(List<Step> body) {
    return body.stream()
        .anyMatch(
            step ->
                step instanceof Step.Supply supply
                    ? supply.isCorrected()
                    : step.bodies().stream().anyMatch(PackedBeats::hasCorrectedState));
  }

  /** Whether that state comes with its correction patch. */
  public boolean isCorrected(MagicState state) {
    return corrected && state == MagicState.T;
  }

  /** The patches that one such state takes. */
  public int patches(MagicState state) {
    return state.blocks() + (isCorrected(state) ? StateSupply.corrections(state) : 0);
  }

  private static PackedBeats pack(
      Schedule schedule, boolean corrected, int loopPasses, int maxAods, boolean keepsSteps) {
    BeatPacker packer =
        new BeatPacker(
            schedule.synthesis().map(Synthesis::tCount).orElse(0),
            corrected,
            loopPasses,
            maxAods,
            keepsSteps);
    packer.all(schedule);
    return packer.finish(schedule);
  }

  /** The same schedule, packed anew with each beat's steps, from which a timetable is made. */
  public PackedBeats withSteps(int loopPasses) {
    return pack(schedule, corrected, loopPasses, maxAods, true);
  }

  /** For a sample: as if the whole schedule ran that many times. */
  public PackedBeats times(double passes) {
    if (passes == 1) {
      return this;
    }
    BeatList repeated = new BeatList();
    repeated.add(new BeatList.Region(List.of(root), passes, false), 0);
    return new PackedBeats(
        schedule, repeated, shapes, sites, kinds, qubits, berths, stores, columns, crowding,
        maxAods, corrected, size);
  }

  /** The kinds of state that it takes. */
  public List<MagicState> states() {
    return STATES.stream().filter(state -> count(state) > 0).toList();
  }

  public double count(MagicState state) {
    return root.states[STATES.indexOf(state)];
  }

  /** Those of the states that no loop, call or branch takes. */
  public double countOutsideRegions(MagicState state) {
    return root.ownStates[STATES.indexOf(state)];
  }

  @SuppressWarnings("EnumOrdinal")
  public double count(Step.Transfer.Mode mode) {
    return root.transfers[mode.ordinal()];
  }

  public double beats() {
    return root.loads.values().stream().mapToDouble(BeatList.Load::beats).sum();
  }

  /** Those of the busiest beat, if one field covers the floor. */
  public int aods() {
    return crowding.aods;
  }

  public double rotations() {
    return root.rotations;
  }

  public int patches() {
    return qubits + berths;
  }
}
