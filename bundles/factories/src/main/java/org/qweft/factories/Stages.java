package org.qweft.factories;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.qweft.api.Memo;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.PatchCompiler;
import org.qweft.beats.PackedBeats;

/** The packed schedules of the factories' stages. They depend on no setting, so they are kept. */
final class Stages {
  private final Memo<List<Object>, PackedBeats> packed = new Memo<>(1024);

  PackedBeats distillation(PatchCompiler compiler, MagicState state, int aods) {
    return pack(List.of(compiler, state), () -> compiler.distillation(state).schedule(), aods);
  }

  PackedBeats correction(MagicState state, int aods) {
    return pack(List.of(state), () -> Corrections.of(state), aods);
  }

  /** A schedule that takes one state and keeps it for so many rounds. */
  PackedBeats holding(MagicState state, int rounds, int aods) {
    List<Integer> slots = IntStream.range(0, state.blocks()).boxed().toList();
    return pack(
        List.of(state, rounds),
        () ->
            new Schedule(
                1,
                Collections.nCopies(slots.size(), Role.DATA),
                0,
                0,
                List.of(),
                List.of(
                    new Step.Supply(state, slots, Site.NONE), new Step.Round(rounds, Site.NONE)),
                List.of(),
                Optional.empty(),
                Architecture.patches()),
        aods);
  }

  /** One patch that is prepared where it lies, and runs so many rounds. */
  PackedBeats standIn(int rounds, int aods) {
    return pack(
        List.of(rounds),
        () ->
            new Schedule(
                1,
                List.of(Role.DATA),
                0,
                0,
                List.of(),
                List.of(new Step.Prepare(0, Basis.X, Site.NONE), new Step.Round(rounds, Site.NONE)),
                List.of(),
                Optional.empty(),
                Architecture.patches()),
        aods);
  }

  private PackedBeats pack(List<Object> stage, Supplier<Schedule> schedule, int aods) {
    return packed.get(List.of(stage, aods), key -> PackedBeats.of(schedule.get(), 1, aods));
  }
}
