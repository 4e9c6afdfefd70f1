package org.qweft.compiler.beats;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Step;

/** One patch, from its preparation to its readout. */
public final class Patch {
  /**
   * How some patches come to be. The scheduler puts this in the beat before their first use.
   *
   * @param making the steps, given the patches' slots
   * @param flip if it is not 0, the first patch starts with a Pauli of this axis
   */
  record Birth(
      List<Patch> patches, Function<List<Integer>, List<Step>> making, Basis axis, Expr flip) {}

  /** Its slot. Until a short-lived patch is made, this is the slot that it should lie near. */
  int slot;

  final boolean takesBerth;
  @Nullable Birth birth;

  /** The task that reserves berths for its birth, where they are given out in order. */
  @Nullable Task ticket;

  boolean isAdmitted;

  /** The latest tasks, which all act about this axis and so commute, and what they wait for. */
  @Nullable Basis axis;

  final List<Task> run = new ArrayList<>(1);
  @Nullable Task floor;
  @Nullable Task last;

  private Patch(int slot, boolean takesBerth) {
    this.slot = slot;
    this.takesBerth = takesBerth;
  }

  /** A qubit's patch on its own slot, which follows the one that was read out there. */
  public static Patch at(int slot, @Nullable Patch before) {
    Patch patch = new Patch(slot, false);
    patch.floor = before == null ? null : before.last;
    return patch;
  }

  /** A short-lived patch, in the free berth nearest to that slot. */
  public static Patch near(int slot) {
    return new Patch(slot, true);
  }

  public boolean isGuest() {
    return takesBerth;
  }

  public int slot() {
    return slot;
  }

  /** Each patch is prepared in 0 (Z) or + (X), and the first is flipped if the value is not 0. */
  public static void prepare(List<Patch> patches, Basis basis, Expr value, Site site) {
    born(
        new Birth(
            patches,
            slots -> slots.stream().<Step>map(slot -> new Step.Prepare(slot, basis, site)).toList(),
            basis.other(),
            value));
  }

  /**
   * The patches come from a factory, and the first takes a Pauli about its axis if the value is not
   * 0.
   */
  public static void supply(
      List<Patch> patches, MagicState state, List<Basis> axes, Expr value, Site site) {
    born(
        new Birth(
            patches,
            slots -> List.of(new Step.Supply(state, slots, axes, site)),
            axes.get(0),
            value));
  }

  /** The same for a CCZ state, whose parts go to the patches at those places. */
  public static void supplyCcz(
      List<Patch> patches, List<Basis> axes, List<Integer> parts, Site site) {
    List<Basis> own = parts.stream().map(axes::get).toList();
    born(
        new Birth(
            patches,
            slots ->
                List.of(
                    new Step.Supply(
                        MagicState.CCZ, parts.stream().map(slots::get).toList(), own, site)),
            axes.get(0),
            Expr.ZERO));
  }

  /** The patches come through a port, by the step that is made for their slots. */
  public static void arrive(List<Patch> patches, Function<List<Integer>, Step> transfer) {
    born(new Birth(patches, transfer.andThen(List::of), Basis.Z, Expr.ZERO));
  }

  private static void born(Birth birth) {
    birth.patches().forEach(patch -> patch.birth = birth);
  }

  /** Lets go of tasks that have all been written. */
  void forget() {
    axis = null;
    run.clear();
    floor = null;
    last = null;
    ticket = null;
  }
}
