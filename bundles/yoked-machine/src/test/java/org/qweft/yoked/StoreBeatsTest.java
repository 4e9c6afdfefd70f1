package org.qweft.yoked;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.qweft.api.Settings;
import org.qweft.api.program.Expr;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.beats.PackedBeats;
import org.qweft.simulator.TableauSimulator;

class StoreBeatsTest {
  private static final YokedCode SMALL = new YokedCode(8, 3);

  /** The result's registers in order, each with its first bit leftmost. */
  private static List<String> run(StoreBeats beats) {
    PackedBeats.of(beats.schedule(), 1, Integer.MAX_VALUE);
    String result =
        new TableauSimulator().run(beats.schedule(), 1, 5, Settings.DEFAULTS).firstKey();
    return List.of(new StringBuilder(result).reverse().toString().split(" ", -1));
  }

  private static boolean overlapsOddly(List<Integer> a, List<Integer> b) {
    return a.stream().filter(b::contains).count() % 2 == 1;
  }

  @ParameterizedTest
  @CsvSource({"8,32", "16,192"})
  void onlyTheTwoOperatorsOfACellFailToCommute(int side, int count) {
    YokedCode code = new YokedCode(side, 3);
    List<Cell> cells =
        IntStream.range(0, code.k())
            .mapToObj(i -> new Cell(i % (side / 2), i / (side / 2)))
            .toList();
    assertThat(cells).hasSize(count);
    List<List<Integer>> xs =
        Stream.concat(
                cells.stream().map(cell -> code.logical(Basis.X, cell)),
                code.checks(Basis.X).stream())
            .toList();
    List<List<Integer>> zs =
        Stream.concat(
                cells.stream().map(cell -> code.logical(Basis.Z, cell)),
                code.checks(Basis.Z).stream())
            .toList();
    for (int i = 0; i < xs.size(); i++) {
      for (int j = 0; j < zs.size(); j++) {
        assertThat(overlapsOddly(xs.get(i), zs.get(j))).isEqualTo(i == j && i < count);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Basis.class)
  void anErrorOnOnePatchFlipsJustItsRowAndItsColumn(Basis error) {
    List<String> results =
        run(new StoreBeats(SMALL).prepare().checks().pauli(error, List.of(37), Expr.ONE).checks());
    assertThat(results.get(1) + results.get(3)).as("the flags").matches("0+");
    int first = error == Basis.Z ? 0 : 16;
    List<List<Integer>> checks = SMALL.checks(error.other());
    assertThat(
            IntStream.range(0, 32)
                .filter(check -> results.get(0).charAt(check) != results.get(2).charAt(check))
                .boxed())
        .hasSize(2)
        .allMatch(check -> checks.get(check - first).contains(37));
  }

  @Test
  void aCopyHoldsItsCellsValueAcrossTheChecks() {
    List<String> results =
        run(
            new StoreBeats(SMALL)
                .prepare()
                .checks()
                .fetch(5, false)
                .readPorts(Basis.Z)
                .pauli(Basis.X, SMALL.logical(Basis.X, new Cell(2, 5)), Expr.ONE)
                .checks()
                .fetch(5, false)
                .readPorts(Basis.Z));
    assertThat(Integer.parseInt(results.get(2), 2) ^ Integer.parseInt(results.get(5), 2))
        .isEqualTo(0b0010);
    assertThat(results.get(3)).isEqualTo(results.get(0));
  }

  @Test
  void aMoveTakesTheSignAlongAndLeavesThePlusState() {
    List<String> results =
        run(
            new StoreBeats(SMALL)
                .prepare()
                .checks()
                .pauli(Basis.Z, SMALL.logical(Basis.Z, new Cell(1, 3)), Expr.ONE)
                .fetch(3, true)
                .readPorts(Basis.X)
                .fetch(3, true)
                .readPorts(Basis.X));
    assertThat(results.subList(2, 4)).containsExactly("0100", "0000");
  }

  @Test
  void theLargeBlocksChecksComeRoundIn512Beats() {
    assertThat(StoreWork.of(16, Integer.MAX_VALUE).checks().beats()).isEqualTo(512);
  }
}
