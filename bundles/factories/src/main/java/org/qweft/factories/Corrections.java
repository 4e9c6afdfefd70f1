package org.qweft.factories;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.machine.StateSupply;

/**
 * The stage that entangles a state with its correction patches (Gidney and Fowler,
 * arXiv:1905.08916). The state's own patches come first.
 */
final class Corrections {
  private static final Site SITE = Site.NONE;

  private Corrections() {}

  /** It ends with an H on the state, which an operand on the X axis needs: the costlier case. */
  static Schedule of(MagicState state) {
    List<Integer> parts = IntStream.range(0, state.blocks()).boxed().toList();
    List<Step> steps = new ArrayList<>(List.of(new Step.Supply(state, parts, SITE)));
    Consumer<IntFunction<Step>> forEachPart =
        step -> parts.forEach(part -> steps.add(step.apply(part)));
    Consumer<IntFunction<Step>> beat =
        forEachPart.andThen(step -> steps.add(new Step.Round(1, SITE)));
    if (state == MagicState.T) {
      beat.accept(part -> new Step.Prepare(1, Basis.X, SITE));
      beat.accept(part -> new Step.QuarterTurn(1, Basis.Z, Step.ALWAYS, SITE));
      beat.accept(part -> new Step.Cnot(0, 1, SITE));
    } else {
      // Patches 3 + i and 6 + i are the pair for the CZ that leaves out part i.
      forEachPart.accept(part -> new Step.Prepare(3 + part, Basis.X, SITE));
      beat.accept(part -> new Step.Prepare(6 + part, Basis.Z, SITE));
      beat.accept(part -> new Step.Cnot(3 + part, 6 + part, SITE));
      beat.accept(part -> new Step.HSwap(6 + part, SITE));
      beat.accept(part -> new Step.Cnot((part + 1) % 3, 3 + part, SITE));
      beat.accept(part -> new Step.Cnot((part + 2) % 3, 6 + part, SITE));
    }
    beat.accept(part -> new Step.HSwap(part, SITE));
    return new Schedule(
        1,
        Collections.nCopies(state.blocks() + StateSupply.corrections(state), Role.DATA),
        0,
        0,
        List.of(),
        steps,
        List.of(),
        Optional.empty(),
        Architecture.patches());
  }
}
