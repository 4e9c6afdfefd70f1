package org.qweft.compiler.gadget;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.emit.ProductMeasurements;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Method;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;

/** Chooses how a set of commuting CNOTs and CZs is applied. */
public final class Couplings {
  private static final int LEAST_FAN = 3;

  private final StepWriter out;
  private final Method method;
  private final ControlledPauliGadgets gadgets;

  public Couplings(StepWriter out, Method method) {
    this.out = out;
    this.method = method;
    gadgets = new ControlledPauliGadgets(out);
  }

  /** The gates may be on any blocks and axes. */
  public void writeAll(List<Op.ControlledPauli> gates) {
    if (gates.size() == 1) {
      apart(List.of(gates.get(0).ordered()));
      return;
    }
    Map<Op.Group, List<Op.ControlledPauli>> groups = new LinkedHashMap<>();
    gates.stream()
        .map(Op.ControlledPauli::ordered)
        .forEach(
            gate ->
                groups.computeIfAbsent(Op.Group.of(gate), group -> new ArrayList<>()).add(gate));
    groups.values().forEach(this::write);
  }

  /** The gates are ordered, and agree in their blocks and axes. */
  public void write(List<Op.ControlledPauli> gates) {
    if (gates.size() == 1) {
      apart(gates);
      return;
    }
    List<List<Op.ControlledPauli>> rounds = Op.rounds(gates, Op::operands);
    Consumer<Couplings> plain = writer -> rounds.forEach(writer::apart);
    if (rounds.size() < LEAST_FAN || !method.constructions().contains(Method.Construction.FANS)) {
      plain.accept(this);
    } else {
      cheapest(List.of(plain, writer -> writer.withFans(gates)));
    }
  }

  /** Gates from one cell to a rectangle of others take two GPPMs together. */
  private void withFans(List<Op.ControlledPauli> gates) {
    List<Op.ControlledPauli> left = hubsFirst(gates);
    for (int end = 0; end < 2; end++) {
      int hub = end;
      Map<List<Object>, List<Op.ControlledPauli>> stars = new LinkedHashMap<>();
      left.forEach(
          gate ->
              stars
                  .computeIfAbsent(
                      List.of(gate.operands().get(hub), gate.guard()), key -> new ArrayList<>())
                  .add(gate));
      List<Op.ControlledPauli> rest = new ArrayList<>();
      stars
          .values()
          .forEach(
              star ->
                  Op.rounds(star, gate -> List.of(gate.operands().get(1 - hub)))
                      .forEach(distinct -> fans(distinct, hub, rest)));
      left = rest;
    }
    Op.rounds(left, Op::operands).forEach(this::apart);
  }

  /** On one block and axis a gate's operands may change places, so the busier one goes first. */
  private static List<Op.ControlledPauli> hubsFirst(List<Op.ControlledPauli> gates) {
    Op.Group group = Op.Group.of(gates.get(0));
    if (group.first() != group.second()) {
      return gates;
    }
    Map<Operand, Integer> uses = new HashMap<>();
    gates.forEach(gate -> gate.operands().forEach(on -> uses.merge(on, 1, Integer::sum)));
    Comparator<Operand> busier = Comparator.comparingInt(on -> -uses.getOrDefault(on, 0));
    return gates.stream()
        .map(
            gate ->
                new Op.ControlledPauli(
                    gate.operands().stream().sorted(busier).toList(), gate.guard(), gate.site()))
        .toList();
  }

  private void fans(List<Op.ControlledPauli> star, int hub, List<Op.ControlledPauli> rest) {
    List<ProductMeasurements.Product> tips =
        star.stream()
            .map(
                gate ->
                    new ProductMeasurements.Product(gate.operands().get(1 - hub), -1, gate.guard()))
            .toList();
    for (List<Integer> rectangle :
        ProductMeasurements.rectangles(tips, IntStream.range(0, tips.size()).boxed().toList())) {
      if (rectangle.size() > 1) {
        gadgets.fan(
            star.get(0).operands().get(hub),
            rectangle.stream().map(i -> tips.get(i).cell()).toList(),
            star.get(0).guard(),
            star.get(0).site());
      } else {
        rest.add(star.get(rectangle.get(0)));
      }
    }
  }

  /** The gates share no cell. */
  private void apart(List<Op.ControlledPauli> gates) {
    Operand first = gates.get(0).operands().get(0);
    Operand second = gates.get(0).operands().get(1);
    if (first.axis() != second.axis()
        && gates.size() == out.occupied(first.block())
        && gates.size() == out.occupied(second.block())
        && gates.stream()
            .allMatch(
                gate ->
                    gate.guard() == Step.ALWAYS
                        && gate.operands().get(0).cell().equals(gate.operands().get(1).cell()))) {
      out.add(new Step.Cnot(first.block(), second.block(), gates.get(0).site()));
    } else if (method.constructions().contains(Method.Construction.SPARSE)
        && (gates.size() <= out.side || gadgets.clusters(gates) == gates.size())) {
      gadgets.sparse(gates);
    } else {
      cheapest(
          method.constructions().stream()
              .flatMap(construction -> way(construction, gates).stream())
              .toList());
    }
  }

  private static Optional<Consumer<Couplings>> way(
      Method.Construction construction, List<Op.ControlledPauli> gates) {
    return switch (construction) {
      case SPARSE -> Optional.of(writer -> writer.gadgets.sparse(gates));
      case ROUTED -> Optional.of(writer -> writer.gadgets.routed(gates));
      case CLUSTERED -> Optional.of(writer -> writer.gadgets.clustered(gates));
      // A fan needs gates that share a cell.
      case FANS -> Optional.empty();
    };
  }

  /** Writes each way on trial, and then the cheapest in earnest. */
  private void cheapest(List<Consumer<Couplings>> ways) {
    Consumer<Couplings> best = ways.get(0);
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; ways.size() > 1 && i < ways.size(); i++) {
      StepWriter trial = out.trial();
      ways.get(i).accept(new Couplings(trial, method));
      double cost = trial.cost(method.costs());
      if (cost < least) {
        least = cost;
        best = ways.get(i);
      }
    }
    best.accept(this);
  }
}
