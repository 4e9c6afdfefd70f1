package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.qweft.api.Settings;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Output;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Sector;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.MagicStateSource;
import org.qweft.api.service.StateProducer;

/** Runs the factories' own schedules, with faults put into their inputs. */
class FactoriesRunIT {
  private static final int SIDE = 3;

  private static Stream<StateProducer.Recipe> recipes(MagicState state, int side) {
    Sector where = new Sector("factory", Sector.Purpose.FACTORY, Sector.HGP, Grid.square(side));
    return Harness.ENGINE
        .services()
        .named(StateProducer.class, "distillation", "")
        .recipes(state, where, 1e-3, Settings.DEFAULTS)
        .stream();
  }

  private static List<MagicStateSource.Stage> distillations(MagicState state, int side) {
    return recipes(state, side)
        .filter(StateProducer.Distillation.class::isInstance)
        .map(FactoriesRunIT::stage)
        .toList();
  }

  private static MagicStateSource.Stage stage(StateProducer.Recipe recipe) {
    if (recipe instanceof StateProducer.Injection injection) {
      return injection.stage();
    }
    return recipe instanceof StateProducer.Distillation distillation
        ? distillation.stage()
        : ((StateProducer.CodeSwitch) recipe).stage();
  }

  @ParameterizedTest
  @EnumSource(MagicState.class)
  void everyStageDeliversItsState(MagicState state) {
    List<MagicStateSource.Stage> stages = recipes(state, SIDE).map(FactoriesRunIT::stage).toList();
    assertThat(stages).hasSize(state == state.input() ? 4 : 3);
    stages.forEach(
        stage ->
            assertThat(undone(stage, stage.schedule().steps(), 10))
                .as(stage.name())
                .matches(results -> results.stream().noneMatch(result -> result.contains("1"))));
  }

  @ParameterizedTest
  @EnumSource(MagicState.class)
  void aRunWithOneFaultyInputIsLeftOutAndTheRestAreGathered(MagicState state) {
    MagicStateSource.Stage stage = distillations(state, SIDE).get(1);
    for (int input = 0; input < (state.blocks() == 1 ? 15 : 8); input++) {
      int cell = input % SIDE;
      List<Step> steps = new ArrayList<>(stage.schedule().steps());
      Step.While loop = (Step.While) steps.remove(steps.size() - 1);
      steps.addAll(faulty(loop.body(), 1 << input, cell));
      steps.add(loop);
      assertThat(undone(stage, steps, 4)).allMatch(result -> !result.contains("1"));
    }
  }

  @ParameterizedTest
  @CsvSource({"T, 15, 3, 35", "CCZ, 8, 2, 28", "CCZ_BLOCK, 8, 2, 28", "T_BLOCK, 15, 3, 35"})
  void theLightestUndetectedFaultsAreAsManyAsPublished(
      MagicState state, int inputs, int weight, int expected) {
    MagicStateSource.Stage stage = distillations(state, 1).get(0);
    Step.While loop = (Step.While) stage.schedule().steps().get(1);
    List<Step> onePass = loop.body().subList(0, loop.body().size() - 1);
    List<Output> rejected = List.of(new Output("rejected", List.of(loop.condition())));
    int[] passing = new int[weight + 1];
    for (int faults = 1; faults < 1 << inputs; faults++) {
      if (Integer.bitCount(faults) <= weight
          && Harness.run(
                  Harness.withSteps(
                      stage.schedule(),
                      faulty(onePass, faults, 0),
                      rejected,
                      stage.schedule().slots()),
                  1)
              .containsKey("0")) {
        passing[Integer.bitCount(faults)]++;
      }
    }
    assertThat(passing[weight]).isEqualTo(expected).isEqualTo(Arrays.stream(passing).sum());
    assertThat(stage.error(1e-4)).isCloseTo(expected * Math.pow(1e-4, weight), withinPercentage(1));
  }

  private static List<Step> faulty(List<Step> body, int faults, int cell) {
    List<Step> steps = new ArrayList<>();
    int input = 0;
    for (Step step : body) {
      steps.add(step);
      if (step instanceof Step.Supply supply && (faults >> input++ & 1) == 1) {
        steps.add(
            new Step.Frame(
                supply.blocks().get(0), new Cell(cell, cell), Basis.Z, Expr.ONE, Site.NONE));
      }
    }
    return steps;
  }

  /** Turns each delivered state back into + states, and reads them out in X. */
  private static Set<String> undone(MagicStateSource.Stage stage, List<Step> body, int shots) {
    List<Step> steps = new ArrayList<>(body);
    List<Integer> blocks = stage.outputBlocks();
    List<Cell> cells = stage.state().cells(SIDE);
    for (int subset = 1; subset < 1 << blocks.size(); subset++) {
      int members = subset;
      List<Integer> on =
          IntStream.range(0, blocks.size())
              .filter(i -> (members >> i & 1) == 1)
              .mapToObj(blocks::get)
              .toList();
      List<Step.Cnot> parity =
          on.stream().skip(1).map(block -> new Step.Cnot(block, on.get(0), Site.NONE)).toList();
      steps.addAll(parity);
      cells.forEach(
          cell ->
              steps.add(
                  new Step.Rotate(
                      on.get(0),
                      cell,
                      Basis.Z,
                      Expr.real((on.size() == 2 ? 1 : -1) * Math.PI / 4),
                      Step.ALWAYS,
                      Site.NONE)));
      steps.addAll(parity);
    }
    int first = stage.schedule().slots();
    for (int i = 0; i < blocks.size(); i++) {
      steps.add(
          new Step.Measure(blocks.get(i), Basis.X, cells, first + i * cells.size(), Site.NONE));
    }
    int slots = first + blocks.size() * cells.size();
    return Harness.run(
            Harness.withSteps(
                stage.schedule(),
                steps,
                List.of(
                    new Output(
                        "x",
                        IntStream.range(first, slots).<Expr>mapToObj(Expr.Slot::new).toList())),
                slots),
            shots)
        .keySet();
  }
}
