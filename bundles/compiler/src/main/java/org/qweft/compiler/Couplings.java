package org.qweft.compiler;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.qweft.api.schedule.Step;

/** Chooses how a set of commuting CNOTs and CZs is applied. */
final class Couplings {
  private static final int LEAST_FAN = 3;

  private final StepWriter out;
  private final Style style;
  private final CoupleGadgets gadgets;

  Couplings(StepWriter out, Style style) {
    this.out = out;
    this.style = style;
    gadgets = new CoupleGadgets(out);
  }

  /** The gates may be on any blocks and axes. */
  void writeAll(List<Op.Couple> gates) {
    if (gates.size() == 1) {
      apart(List.of(gates.get(0).ordered()));
      return;
    }
    Map<Op.Group, List<Op.Couple>> groups = new LinkedHashMap<>();
    gates.stream()
        .map(Op.Couple::ordered)
        .forEach(
            gate ->
                groups.computeIfAbsent(Op.Group.of(gate), group -> new ArrayList<>()).add(gate));
    groups.values().forEach(this::write);
  }

  /** The gates are ordered, and agree in their blocks and axes. */
  void write(List<Op.Couple> gates) {
    if (gates.size() == 1) {
      apart(gates);
      return;
    }
    List<List<Op.Couple>> rounds = Op.rounds(gates, Op::operands);
    Consumer<Couplings> plain = writer -> rounds.forEach(writer::apart);
    if (rounds.size() < LEAST_FAN || style != Style.LAYERED) {
      plain.accept(this);
    } else {
      cheapest(List.of(plain, writer -> writer.withFans(gates)));
    }
  }

  /** Gates from one cell to a rectangle of others take two GPPMs together. */
  private void withFans(List<Op.Couple> gates) {
    List<Op.Couple> left = hubsFirst(gates);
    for (int end = 0; end < 2; end++) {
      int hub = end;
      Map<List<Object>, List<Op.Couple>> stars = new LinkedHashMap<>();
      left.forEach(
          gate ->
              stars
                  .computeIfAbsent(
                      List.of(gate.operands().get(hub), gate.guard()), key -> new ArrayList<>())
                  .add(gate));
      List<Op.Couple> rest = new ArrayList<>();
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
  private static List<Op.Couple> hubsFirst(List<Op.Couple> gates) {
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
                new Op.Couple(
                    gate.operands().stream().sorted(busier).toList(), gate.guard(), gate.site()))
        .toList();
  }

  private void fans(List<Op.Couple> star, int hub, List<Op.Couple> rest) {
    List<Products.Product> tips =
        star.stream()
            .map(gate -> new Products.Product(gate.operands().get(1 - hub), -1, gate.guard()))
            .toList();
    for (List<Integer> rectangle :
        Products.rectangles(tips, IntStream.range(0, tips.size()).boxed().toList())) {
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
  private void apart(List<Op.Couple> gates) {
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
    } else if (style == Style.PAPER) {
      gadgets.clustered(gates);
    } else if (gates.size() <= out.side || gadgets.clusters(gates) == gates.size()) {
      gadgets.sparse(gates);
    } else {
      cheapest(
          List.of(
              writer -> writer.gadgets.sparse(gates),
              writer -> writer.gadgets.routed(gates),
              writer -> writer.gadgets.clustered(gates)));
    }
  }

  private void cheapest(List<Consumer<Couplings>> ways) {
    Consumer<Couplings> best = ways.get(0);
    long least = Long.MAX_VALUE;
    for (Consumer<Couplings> way : ways) {
      StepWriter trial = out.trial();
      way.accept(new Couplings(trial, style));
      if (trial.cost() < least) {
        least = trial.cost();
        best = way;
      }
    }
    best.accept(this);
  }
}
