package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.Settings;
import org.qweft.api.estimate.Rolled;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Output;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Sector;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.PatchCompiler;

/**
 * The distance of a yoked store's checks, judged by Stim on both levels: that of the patches, and
 * that of the outer code, for which a whole patch's failure is one fault.
 */
class YokedChecksIT {
  @TempDir Path folder;

  /** One of a store's checks, whose first step prepares its GHZ state in its own basis. */
  private record Check(List<Step> steps) {
    Basis basis() {
      return ((Step.Prepare) steps.get(0)).basis();
    }

    /** The slots of the store's patches that it acts on. */
    List<Integer> patches() {
      List<Integer> patches =
          new ArrayList<>(
              steps.stream().flatMap(step -> step.blocks().stream()).distinct().toList());
      steps.stream()
          .filter(Step.Prepare.class::isInstance)
          .forEach(step -> patches.removeAll(step.blocks()));
      return patches;
    }
  }

  private static Timetable.Store store(Grid grid) {
    Schedule schedule =
        Schedules.compile(
            "qreg q[2]; h q[0]; cx q[0], q[1];",
            new PatchCompiler.Target(
                0,
                0,
                grid.rows(),
                false,
                false,
                Optional.of(new PatchCompiler.Cache(Sector.YOKED, grid, 3))));
    return Schedules.priced(schedule, new Settings(Map.of("qweft.details", "false")))
        .timetable()
        .apply(0)
        .feeders()
        .get(0)
        .store()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"4,8", "8,24"})
  void noThreeFailedPatchesHarmACellUnseen(int rows, int columns) throws Exception {
    Timetable.Store store = store(new Grid(rows, columns));
    List<Check> checks =
        store.checks().stream().map(own -> new Check(own.roll(0, 0).schedule().steps())).toList();
    for (Basis basis : Basis.values()) {
      List<List<Integer>> cells =
          IntStream.range(0, rows * columns)
              .mapToObj(i -> store.logical(basis, new Cell(i % rows, i / rows)))
              .toList();
      Files.writeString(folder.resolve(basis + ".stim"), new OuterCircuit(basis).of(checks, cells));
    }
    assertThat(Harness.JSON.readTree(Python.run("few_faults.py", folder)))
        .hasSize(2)
        .extracting(JsonNode::asInt)
        .containsOnly(4);
  }

  /** The check's value, its flags and its patches' readouts are all observables. */
  @ParameterizedTest
  @ValueSource(ints = {3, 5})
  void aCheckKeepsThePatchesFullDistance(int d) throws Exception {
    List<Rolled.Source> checks = store(new Grid(4, 8)).checks();
    for (int number : List.of(0, checks.size() - 1)) {
      Schedule own = checks.get(number).roll(0, 0).schedule();
      Check check = new Check(own.steps());
      List<Step> steps = new ArrayList<>();
      check.patches().forEach(slot -> steps.add(new Step.Prepare(slot, check.basis(), Site.NONE)));
      steps.add(new Step.Round(1, Site.NONE));
      steps.addAll(own.steps());
      int slots = own.slots();
      for (int slot : check.patches()) {
        steps.add(
            new Step.Measure(slot, check.basis(), List.of(new Cell(0, 0)), slots++, Site.NONE));
      }
      Output all =
          new Output("c", IntStream.range(0, slots).<Expr>mapToObj(Expr.Slot::new).toList());
      Schedules.writeStim(
          new Schedule(
              1,
              own.blocks(),
              0,
              slots,
              List.of(all),
              steps,
              List.of(),
              Optional.empty(),
              own.architecture()),
          d,
          folder.resolve("distance-large-" + number + ".stim"));
    }
    assertThat(
            Harness.JSON.readTree(Python.run("circuits.py", folder)).findValuesAsText("distance"))
        .containsExactly("" + d, "" + d);
  }

  /**
   * One cycle of checks with a qubit for each patch, between two faultless measurements of the
   * checks and the cells. Every step may leave the error that flips the cells' operators of one
   * basis.
   */
  private static final class OuterCircuit {
    private final Basis basis;
    private final StringBuilder text = new StringBuilder();
    private int records;

    OuterCircuit(Basis basis) {
      this.basis = basis;
    }

    String of(List<Check> checks, List<List<Integer>> cells) {
      List<Integer> before =
          checks.stream().map(check -> measure(check.basis(), check.patches())).toList();
      List<Integer> values = cells.stream().map(cell -> measure(basis, cell)).toList();
      fail(checks.stream().flatMap(check -> check.patches().stream()).distinct().toList());
      List<List<Integer>> outcomes = checks.stream().map(this::run).toList();
      for (int i = 0; i < checks.size(); i++) {
        Check check = checks.get(i);
        compare("DETECTOR", outcomes.get(i), before.get(i));
        compare("DETECTOR", outcomes.get(i), measure(check.basis(), check.patches()));
      }
      for (int i = 0; i < cells.size(); i++) {
        compare(
            "OBSERVABLE_INCLUDE(" + i + ")", List.of(values.get(i)), measure(basis, cells.get(i)));
      }
      return text.toString();
    }

    /** Returns the records whose parity is the check's value. Each of its flags is a detector. */
    private List<Integer> run(Check check) {
      List<Integer> value = new ArrayList<>();
      for (Step step : check.steps()) {
        if (step instanceof Step.Prepare prepare) {
          text.append("R%s %d%n".formatted(prepare.basis(), prepare.block()));
        } else if (step instanceof Step.Cnot cnot) {
          text.append("CX %d %d%n".formatted(cnot.control(), cnot.target()));
        } else if (step instanceof Step.Measure measure) {
          int record = measure(measure.basis(), measure.blocks());
          if (measure.basis() == check.basis()) {
            value.add(record);
          } else {
            compare("DETECTOR", List.of(), record);
          }
        }
        fail(step.blocks());
      }
      return value;
    }

    private void fail(List<Integer> patches) {
      patches.forEach(patch -> text.append("%s_ERROR(0.001) %d%n".formatted(basis.other(), patch)));
    }

    private int measure(Basis pauli, List<Integer> patches) {
      text.append(
          patches.stream()
              .map(patch -> pauli.name() + patch)
              .collect(Collectors.joining("*", "MPP ", "\n")));
      return records++;
    }

    private void compare(String instruction, List<Integer> some, int other) {
      text.append(
          Stream.concat(some.stream(), Stream.of(other))
              .map(record -> "rec[" + (record - records) + "]")
              .collect(Collectors.joining(" ", instruction + " ", "\n")));
    }
  }
}
