package org.qweft.compiler.emit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.ir.Operand;

class ProductMeasurementsTest {
  @Test
  void aRectangleOfCellsTakesOneGppm() {
    assertThat(gppms(cell -> cell.row() % 2 == 0 && cell.column() > 0, i -> Step.ALWAYS))
        .hasSize(1);
  }

  @Test
  void aChessboardTakesTwo() {
    assertThat(gppms(cell -> (cell.row() + cell.column()) % 2 == 0, i -> Step.ALWAYS)).hasSize(2);
  }

  @Test
  void aDiagonalTakesOneForEachCell() {
    assertThat(gppms(cell -> cell.row() == cell.column(), i -> Step.ALWAYS)).hasSize(4);
  }

  @Test
  void aRowOfCellsWithAGuardEachTakesOneReactiveGppm() {
    assertThat(gppms(cell -> cell.row() == 1, i -> i))
        .singleElement()
        .extracting(step -> ((Step.Gppm) step).selectors())
        .isEqualTo(List.of(0, 1, 2, 3));
  }

  private static List<Step> gppms(Predicate<Cell> measured, IntUnaryOperator guardOf) {
    StepWriter out = new StepWriter(4, 4);
    List<Cell> cells = MagicState.T_BLOCK.cells(4).stream().filter(measured).toList();
    new ProductMeasurements(out)
        .singles(Operand.all(out.block(Role.DATA), cells, Basis.Z), guardOf, Site.NONE);
    return out.finish(List.of(), Optional.empty()).steps();
  }
}
