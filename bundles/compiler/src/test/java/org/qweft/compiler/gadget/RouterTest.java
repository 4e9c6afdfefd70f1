package org.qweft.compiler.gadget;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Output;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.Programs;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Operand;

class RouterTest {
  @Property(tries = 60, seed = "1")
  void aPermutationTakesEachBitToItsPlaceInAtMostThreePassesOfGppms(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 5) int side) {
    Random random = new Random(seed);
    List<Cell> from = shuffled(side, random);
    List<Cell> to = shuffled(side, random);
    StepWriter out = new StepWriter(side, 0);
    int block = out.block(Role.DATA);
    out.add(new Step.Prepare(block, Basis.Z, Site.NONE));
    StringBuilder bits = new StringBuilder();
    for (Cell cell : from) {
      int bit = random.nextInt(2);
      out.frame(new Operand(block, cell, Basis.X), Expr.integer(bit), Site.NONE);
      bits.insert(0, bit);
    }
    new Router(out).permute(block, from, to, Site.NONE);
    int first = out.measure(block, Basis.Z, to, Site.NONE);
    Schedule schedule =
        out.finish(
            List.of(
                new Output(
                    "c", IntStream.range(first, first + to.size()).mapToObj(Bits::of).toList())),
            Optional.empty());
    assertThat(Programs.results(schedule)).containsExactly(bits.toString());
    assertThat(Programs.count(schedule, InstructionKind.GPPM)).isLessThanOrEqualTo(3L * side);
  }

  @Property(tries = 100, seed = "1")
  void edgesAtOneNodeGetDifferentColours(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 8) int side) {
    Random random = new Random(seed);
    int[] left = shuffled(side, random).stream().mapToInt(Cell::row).toArray();
    int[] right = shuffled(side, random).stream().mapToInt(Cell::row).toArray();
    int[] colours = EdgeColouring.of(left, right, side);
    for (int[] nodes : List.of(left, right)) {
      assertThat(
              IntStream.range(0, colours.length)
                  .mapToObj(edge -> List.of(nodes[edge], colours[edge])))
          .doesNotHaveDuplicates();
    }
    assertThat(Arrays.stream(colours).max().orElseThrow()).isLessThan(side);
  }

  @Test
  void cellsThatStayInPlaceCostNothing() {
    StepWriter out = new StepWriter(3, 0);
    List<Cell> cells = shuffled(3, new Random(1));
    new Router(out).permute(out.block(Role.DATA), cells, cells, Site.NONE);
    assertThat(out.finish(List.of(), Optional.empty()).steps()).isEmpty();
  }

  private static List<Cell> shuffled(int side, Random random) {
    List<Cell> cells = new ArrayList<>(MagicState.T_BLOCK.cells(side));
    Collections.shuffle(cells, random);
    return cells;
  }
}
