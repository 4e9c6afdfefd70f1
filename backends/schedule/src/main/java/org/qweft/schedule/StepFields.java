package org.qweft.schedule;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Step;

/**
 * The keys and values that each kind of step has in a saved schedule, beside its name, guard and
 * site.
 */
final class StepFields {
  private StepFields() {}

  static List<Object> of(Step step) {
    List<Integer> on = step.blocks();
    return switch (step.kind()) {
      case GPPM -> gppm((Step.Gppm) step);
      case PREPARE -> List.of("block", on.get(0), "basis", ((Step.Prepare) step).basis());
      case MEASURE -> {
        Step.Measure s = (Step.Measure) step;
        List<Object> fields =
            new ArrayList<>(
                List.of(
                    "block",
                    s.block(),
                    "basis",
                    s.basis(),
                    "cells",
                    s.cells(),
                    "firstOutcome",
                    s.firstOutcome()));
        if (s.isDecision()) {
          Collections.addAll(fields, "selector", s.selector());
        }
        yield fields;
      }
      case CNOT -> List.of("control", on.get(0), "target", on.get(1));
      case H_SWAP, CZ_S, INJECT -> List.of("block", on.get(0));
      case TRANSLATE -> {
        Step.Translate s = (Step.Translate) step;
        yield List.of("block", s.block(), "by", new Cell(s.rows(), s.columns()));
      }
      case SWITCH -> List.of("from", on.get(0), "to", on.get(1));
      case ROTATE -> {
        Step.Rotate s = (Step.Rotate) step;
        yield List.of("block", s.block(), "cell", s.cell(), "basis", s.basis(), "angle", s.angle());
      }
      case FRAME -> {
        Step.Frame s = (Step.Frame) step;
        yield List.of(
            "block", s.block(), "cell", s.cell(), "basis", s.basis(), "if", s.condition());
      }
      case ASSIGN ->
          List.of("slot", ((Step.Assign) step).slot(), "value", ((Step.Assign) step).value());
      case SUPPLY -> {
        Step.Supply s = (Step.Supply) step;
        yield s.axes().isEmpty()
            ? List.of("state", s.state(), "blocks", on)
            : List.of("state", s.state(), "blocks", on, "axes", s.axes());
      }
      case QUARTER_TURN -> List.of("block", on.get(0), "basis", ((Step.QuarterTurn) step).basis());
      case TRANSFER -> {
        Step.Transfer s = (Step.Transfer) step;
        yield List.of(
            "mode", s.mode(), "store", s.store(), "column", s.column(), "patches", s.patches());
      }
      case CONSUME -> {
        Step.Consume s = (Step.Consume) step;
        yield List.of(
            "state",
            s.state(),
            "blocks",
            on,
            "axes",
            s.parts().stream().map(Step.Consume.Part::basis).toList(),
            "cells",
            s.parts().stream().map(Step.Consume.Part::cells).toList());
      }
      case ROUND -> List.of("count", ((Step.Round) step).count());
      case BRANCH -> {
        Step.Branch s = (Step.Branch) step;
        yield List.of("if", s.condition(), "then", s.then(), "else", s.otherwise());
      }
      case REPEAT -> List.of("passes", ((Step.Repeat) step).passes(), "body", step.bodies().get(0));
      case WHILE -> List.of("if", ((Step.While) step).condition(), "body", step.bodies().get(0));
      case CALL -> List.of("routine", ((Step.Call) step).routine());
    };
  }

  private static List<Object> gppm(Step.Gppm s) {
    List<Object> fields =
        new ArrayList<>(
            List.of(
                "basis",
                s.basis(),
                "blocks",
                s.blocks(),
                "rows",
                s.rows().edges(),
                "columns",
                s.columns().edges(),
                "firstOutcome",
                s.firstOutcome()));
    if (!s.selectors().isEmpty()) {
      Collections.addAll(fields, "selectors", s.selectors());
    }
    return fields;
  }
}
