package org.qweft.estimator.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qweft.api.Source;
import org.qweft.api.program.Program;
import org.qweft.estimator.Estimates;
import org.qweft.estimator.search.Search;
import org.qweft.machine.Build;
import org.qweft.machine.Builds;
import org.qweft.machine.Machine;
import org.qweft.machine.Pool;
import org.qweft.machine.Sizes;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Figures;
import org.qweft.machine.context.Goal;
import org.qweft.qasm.QasmImporter;

/** Judges the search by replaying every small design, with no help from a guess. */
class ExhaustiveSearchTest {
  private static final int MOST_UNITS = 4;

  @ParameterizedTest
  @CsvSource({
    "blocks, space-time",
    "blocks, qubits",
    "patches, space-time",
    "patches, qubits",
    "memory, space-time",
    "memory, qubits"
  })
  void noSmallDesignIsMuchCheaperThanTheWinner(String name, String objective) {
    Goal goal = Goal.of(Estimates.settings("architecture=" + name, "objective=" + objective));
    String program =
        "qreg q[14]; h q;"
            + "ccx q[0], q[5], q[9]; cx q[9], q[13]; h q[9]; ccx q[2], q[13], q[7];".repeat(3);
    Program read = new QasmImporter().read(Source.of("f", program), goal.settings());
    ProgramForm form = new ProgramForm(read, read);
    Context context = Context.of(goal, Estimates.SERVICES, form.counts(goal));
    Machine machine = Estimates.SERVICES.named(Machine.class, name, "");
    ToDoubleFunction<Figures> cost = own -> goal.objective().score(own.atoms(), own.runtime());

    List<Figures> all =
        form.plans(machine, context).stream()
            .limit(3)
            .flatMap(plan -> plan.compile(Optional.empty()).stream())
            .flatMap(compilation -> builds(compilation.builds(context)))
            .flatMap(build -> sizes(build.pools()).map(own -> build.replay(own).figures()))
            .filter(own -> own.error() <= goal.budget())
            .toList();

    assertThat(all).hasSizeGreaterThan(50);
    assertThat(cost.applyAsDouble(new Search(machine, List.of(form), context).best().figures()))
        .isLessThan(all.stream().mapToDouble(cost).min().orElseThrow() + Math.log(1.05));
  }

  /** Three steps along each ladder, and six of the machine's first own choice. */
  private static Stream<Build> builds(Builds builds) {
    Stream<List<Integer>> points = builds.starts().stream();
    for (int axis = 0; axis < 3; axis++) {
      int own = axis;
      points =
          points.flatMap(
              point ->
                  IntStream.range(0, own >= point.size() ? 1 : own == 2 ? 6 : 3)
                      .mapToObj(
                          step ->
                              IntStream.range(0, point.size())
                                  .mapToObj(i -> point.get(i) + (i == own ? step : 0))
                                  .toList()));
    }
    return points.filter(point -> builds.leastError(point) < 1e-3).map(builds::at);
  }

  private static Stream<Sizes> sizes(List<Pool> pools) {
    Stream<Sizes> all = Stream.of(Sizes.ones(pools.size()));
    for (int pool = 0; pool < pools.size(); pool++) {
      int own = pool;
      all =
          all.flatMap(
              sizes ->
                  IntStream.range(0, pools.get(own).options().size() * MOST_UNITS)
                      .mapToObj(i -> sizes.with(own, i / MOST_UNITS, 1 + i % MOST_UNITS)));
    }
    return all;
  }
}
