package org.qweft.compiler.optimise;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.qweft.api.program.Program;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.Programs;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;
import org.qweft.compiler.layout.Layout;
import org.qweft.compiler.layout.QubitUsage;

class LayersTest {
  private static final Layout LAYOUT = layout();

  private final Layers layers = new Layers(LAYOUT, new Parities(LAYOUT));

  @Test
  void gatesOnDisjointQubitsShareALayer() {
    assertThat(sizes(cnot(0, 1), cnot(2, 3))).containsExactly(2);
  }

  @Test
  void gatesThatShareOnlyAControlShareALayer() {
    assertThat(sizes(cnot(0, 1), cnot(0, 2), cnot(0, 3))).containsExactly(3);
  }

  @Test
  void aChainOfCnotsTakesALayerEach() {
    assertThat(sizes(cnot(0, 1), cnot(1, 2), cnot(2, 3))).containsExactly(1, 1, 1);
  }

  @Test
  void cancellationsCascade() {
    assertThat(sizes(cnot(0, 1), cnot(1, 2), cnot(1, 2), cnot(0, 1))).isEmpty();
  }

  @Test
  void nothingCancelsAcrossABarrier() {
    layers.add(cnot(0, 1));
    layers.barrier(0);
    assertThat(sizes(cnot(0, 1))).containsExactly(1, 1);
  }

  @Test
  void twoTGatesMergeIntoAnS() {
    assertThat(drain(t(0), t(0)))
        .containsExactly(List.of(new Op.PhaseGate(z(0), 2, Step.ALWAYS, Site.NONE)));
  }

  @Test
  void phasesOnOneParityMergeAcrossQubits() {
    assertThat(
            drain(cnot(0, 1), t(1), cnot(0, 1), cnot(1, 0), t(0)).stream()
                .flatMap(List::stream)
                .map(Op.Guarded::kind))
        .contains(Op.Kind.S)
        .doesNotContain(Op.Kind.T);
  }

  @Test
  void aGuardedGateWaitsForTheMeasurementThatItReads() {
    assertThat(
            sizes(
                new Op.Measure(z(0), 7, Step.ALWAYS, Site.NONE),
                new Op.ControlledPauli(cnot(2, 3).operands(), 7, Site.NONE)))
        .containsExactly(1, 1);
  }

  @Test
  void onlyMeasurementsThatNothingFollowsAreFinal() {
    Op.Measure last = new Op.Measure(z(0), 0, Step.ALWAYS, Site.NONE);
    List.of(last, new Op.Measure(z(1), 1, Step.ALWAYS, Site.NONE), cnot(2, 1)).forEach(layers::add);
    assertThat(layers.removeFinalMeasurements()).containsExactly(last);
  }

  @Test
  void aSecondToffoliOnATargetThatBeganInZeroUndoesTheFirst() {
    Parities parities = new Parities(LAYOUT);
    List<Operand> toffoli = List.of(z(0), z(1), z(2).otherAxis());
    parities.zero(z(2));
    assertThat(parities.undone(toffoli)).isEqualTo(-1);
    parities.follow(new Op.ControlledPauli(toffoli, Step.ALWAYS, Site.NONE));
    assertThat(parities.undone(toffoli)).isEqualTo(2);
    parities.follow(cnot(3, 0));
    assertThat(parities.undone(toffoli)).isEqualTo(-1);
  }

  private List<Integer> sizes(Op... ops) {
    return drain(ops).stream().map(List::size).toList();
  }

  private List<List<Op.Guarded>> drain(Op... ops) {
    List<List<Op.Guarded>> all = new ArrayList<>();
    List.of(ops).forEach(layers::add);
    layers.forEach(all::add, op -> {});
    return all;
  }

  private static Layout layout() {
    Program program = Programs.read("qreg q[4];");
    return new Layout(program, new QubitUsage(program, false), 2);
  }

  private static Operand z(int cell) {
    return LAYOUT.operand(cell, Basis.Z);
  }

  private static Op t(int cell) {
    return new Op.PhaseGate(z(cell), 1, Step.ALWAYS, Site.NONE);
  }

  private static Op cnot(int control, int target) {
    return new Op.ControlledPauli(
        List.of(z(control), z(target).otherAxis()), Step.ALWAYS, Site.NONE);
  }
}
