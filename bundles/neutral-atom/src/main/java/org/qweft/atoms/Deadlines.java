package org.qweft.atoms;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.qweft.api.moves.Action;
import org.qweft.api.moves.Clause;
import org.qweft.api.moves.MovePlan;

/**
 * Gives each decoding step of a body its deadline: the time of the first light that depends on it.
 */
final class Deadlines {
  private final Script script;
  private final List<Integer> observables;

  Deadlines(Script script) {
    this.script = script;
    observables =
        script.readings.keySet().stream()
            .map(
                clauses ->
                    clauses.stream()
                        .filter(clause -> clause.use() == Clause.Use.OBSERVABLE)
                        .mapToInt(clause -> clause.of().members())
                        .sum())
            .toList();
  }

  MovePlan.Body of(MovePlan.Body body) {
    List<Action> steps = new ArrayList<>(body.steps());
    Map<Integer, Double> needed = new HashMap<>();
    double last = body.duration() + script.overhang;
    for (int i = steps.size() - 1; i >= 0; i--) {
      Action step = steps.get(i);
      if (step instanceof Action.Event event) {
        needed.merge(event.when(), event.start(), Math::min);
        for (Action.Part part : event.parts()) {
          double time = event.start() + script.usages.get(part.routine()).decided();
          part.conditions().forEach(slot -> needed.merge(slot, time, Math::min));
        }
      } else if (step instanceof Action.Assign assign) {
        Double time = needed.remove(assign.slot());
        if (time != null) {
          assign.value().forEachSlot(slot -> needed.merge(slot, time, Math::min));
        }
      } else if (step instanceof Action.Decode decode) {
        double deadline = last;
        for (int slot = 0; slot < observables.get(decode.reading()); slot++) {
          deadline =
              Math.min(
                  deadline, Objects.requireNonNullElse(needed.remove(decode.slot() + slot), last));
        }
        steps.set(
            i,
            new Action.Decode(
                decode.zone(),
                decode.reading(),
                decode.when(),
                decode.otherwise(),
                decode.target(),
                decode.slot(),
                deadline));
      } else if (step instanceof Action.Call call && !call.within().isEmpty()) {
        last = call.start() + script.overhang;
      } else if (step instanceof Action.Call
          || step instanceof Action.Branch
          || step instanceof Action.While) {
        needed.clear();
        last = BodyPlanner.start(step) + script.overhang;
      }
    }
    return new MovePlan.Body(steps, body.duration());
  }
}
