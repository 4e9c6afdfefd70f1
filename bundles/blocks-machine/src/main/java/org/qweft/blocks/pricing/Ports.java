package org.qweft.blocks.pricing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.floor.Room;
import org.qweft.api.floor.Span;
import org.qweft.api.floor.Transit;
import org.qweft.api.patches.PatchCode;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.service.HardwareModel;
import org.qweft.blocks.packed.PackedSchedule;
import org.qweft.machine.StateSupply;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.SurfaceErrors;

/**
 * What the magic ports of a workload cost. A port serves one {@code consume} at a time: it has an
 * intake for each part of its state, and holds the state's correction patches.
 *
 * @param width the states that it takes at once
 */
public record Ports(Context context, BlockCosts.Intake intake, PatchCode patch, int width) {
  /** The ports for patches of that distance, if the code has any. */
  public static Optional<Ports> of(
      Context context, PackedSchedule packed, BlockCosts block, int distance) {
    boolean column = packed.takesWholeBlocks();
    return block
        .intake(distance, column)
        .map(
            intake ->
                new Ports(
                    context, intake, new PatchCode(distance), column ? packed.schedule.side() : 1));
  }

  public long atoms(MagicState state) {

    return state.blocks() * intake.blocks().atoms() + correctionAtoms(state);
  }

  long correctionAtoms(MagicState state) {
    return patch.atoms() * width * StateSupply.corrections(state);
  }

  /** The zones of one port: those of each part, and then the slots of the correction patches. */
  public List<Room> rooms(MagicState state) {
    List<Room> rooms = new ArrayList<>();
    Collections.nCopies(state.blocks(), intake.rooms()).forEach(rooms::addAll);
    int pitch = patch.d() + 2;
    rooms.add(
        new Room(
            "corrections",
            Room.Kind.PATCHES,
            Room.Shape.SLOTS,
            new Span(1, width * pitch, 0, 0),
            new Span(1, StateSupply.corrections(state) * pitch, 0, 0),
            0));
    return rooms;
  }

  /** The patches that one {@code consume} takes at most. */
  public int patches(MagicState state) {
    return width * (state.blocks() + StateSupply.corrections(state));
  }

  /** The failures that a journey adds to one state with its correction patches. */
  public double travelling(MagicState state, Transit journey) {
    HardwareModel.Machine hardware = context.hardware();
    SurfaceErrors surface = context.surface();
    return (state.blocks() + StateSupply.corrections(state))
        * journey.failures(
            more ->
                surface.perCycle(
                        1,
                        patch.d(),
                        surface.errorRate(hardware, hardware.surfaceIdleNoise() + more))
                    / patch.d());
  }

  /** The failures in a nanosecond of the patches that wait in one port. */
  public double waiting(MagicState state) {
    return patches(state)
        * context.surface().perCycle(1, patch.d(), context.surfaceErrorRate())
        / patch.d()
        / context.hardware().surfaceRound();
  }
}
