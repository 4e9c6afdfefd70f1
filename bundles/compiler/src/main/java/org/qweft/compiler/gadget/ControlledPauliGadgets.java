package org.qweft.compiler.gadget;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.emit.ProductMeasurements;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;

/**
 * CNOTs and CZs that agree in their blocks and axes. A scratch cell copies the first operand, is
 * measured with the second, and is read out. H-SWAP turns it if the axes are equal.
 */
final class ControlledPauliGadgets {
  private final StepWriter out;
  private final ProductMeasurements products;
  private final Router router;

  ControlledPauliGadgets(StepWriter out) {
    this.out = out;
    products = new ProductMeasurements(out);
    router = new Router(out);
  }

  /** How many scratch cells the gates want. Those that want the same one are a cluster. */
  int clusters(List<Op.ControlledPauli> gates) {
    return (int) gates.stream().map(ControlledPauliGadgets::crossing).distinct().count();
  }

  /** Each scratch cell lies where its operands' lines cross, so a cluster's gates take turns. */
  void sparse(List<Op.ControlledPauli> gates) {
    for (List<Op.ControlledPauli> round :
        gates.size() == 1 ? List.of(gates) : Op.rounds(gates, gate -> List.of(crossing(gate)))) {
      List<Cell> cells = new ArrayList<>(round.size());
      round.forEach(gate -> cells.add(crossing(gate)));
      int[] copied = copy(round, cells);
      join(round, out.scratchBlock(), cells, copied);
    }
  }

  /**
   * Routes the copies to their second operands' places: at most 4 l GPPMs, whatever the pattern.
   */
  void routed(List<Op.ControlledPauli> gates) {
    Basis axis = gates.get(0).operands().get(0).axis();
    List<Cell> places = Operand.cells(ends(gates, 1));
    List<Cell> to =
        axis == gates.get(0).operands().get(1).axis() ? Operand.mirrored(places) : places;
    List<Cell> middle = router.middle(axis, Operand.cells(ends(gates, 0)), to);
    int[] copied = copy(gates, middle);
    int spare = out.borrow();
    join(
        gates,
        router.finish(axis, out.scratchBlock(), spare, middle, to, gates.get(0).site()),
        to,
        copied);
    out.giveBack(spare);
  }

  /**
   * The paper's O(k^(3/4)): clusters of up to k^(1/4) gates take turns. The rest act on copies of
   * their second operands, whose axis a cellwise H has changed, so that a whole cluster takes two
   * GPPMs.
   */
  void clustered(List<Op.ControlledPauli> gates) {
    Map<Cell, List<Op.ControlledPauli>> clusters = new LinkedHashMap<>();
    gates.forEach(
        gate -> clusters.computeIfAbsent(crossing(gate), cell -> new ArrayList<>()).add(gate));
    Map<Boolean, List<List<Op.ControlledPauli>>> dense =
        clusters.values().stream()
            .collect(
                Collectors.partitioningBy(
                    cluster -> cluster.size() > Math.ceil(Math.sqrt(out.side))));
    sparse(requireNonNull(dense.get(false)).stream().flatMap(List::stream).toList());
    List<Operand> seconds =
        ends(requireNonNull(dense.get(true)).stream().flatMap(List::stream).toList(), 1);
    if (seconds.isEmpty()) {
      return;
    }
    Site site = gates.get(0).site();
    Basis axis = seconds.get(0).axis();
    List<Cell> cells = Operand.cells(seconds);
    int work = out.borrow();
    out.add(new Step.Prepare(work, axis.other(), site));
    int[] copied = products.pairs(seconds, work, cells, i -> Step.ALWAYS, site);
    IntStream.range(0, copied.length)
        .forEach(
            i ->
                out.frame(new Operand(work, cells.get(i), axis.other()), Bits.of(copied[i]), site));
    router.hadamard(work, cells, site);
    for (List<Op.ControlledPauli> cluster : requireNonNull(dense.get(true))) {
      sparse(
          cluster.stream()
              .map(
                  gate ->
                      new Op.ControlledPauli(
                          List.of(
                              gate.operands().get(0),
                              new Operand(work, gate.operands().get(1).cell(), axis.other())),
                          gate.guard(),
                          site))
              .toList());
    }
    int read = out.measure(work, axis, cells, site);
    IntStream.range(0, copied.length)
        .forEach(i -> out.frame(seconds.get(i), Bits.of(read + i), site));
    out.giveBack(work);
  }

  /**
   * One cell with every cell of a rectangle. The other scratch cells in the product are +1 on its
   * axis.
   */
  void fan(Operand hub, List<Operand> tips, int guard, Site site) {
    Operand tip = tips.get(0);
    Cell cell = Operand.cell(hub.axis(), hub.line(), tip.line());
    int scratch = out.scratch(hub.axis().other(), site);
    int copied = products.pair(hub, scratch, cell, guard, site);
    if (hub.axis() == tip.axis()) {
      out.add(new Step.HSwap(scratch, site));
    }
    int joined =
        out.gppm(
            tip.axis(),
            List.of(tip.block(), scratch),
            new Hyperedges(List.of(tips.stream().map(Operand::line).distinct().toList())),
            new Hyperedges(
                List.of(
                    Stream.concat(
                            tips.stream().map(Operand::along).distinct(),
                            Stream.of(out.side + hub.line()))
                        .toList())),
            guard,
            List.of(),
            site);
    int read =
        out.measure(
            scratch,
            tip.axis().other(),
            List.of(Operand.cell(tip.axis(), tip.line(), hub.line())),
            site);
    out.frame(hub, Bits.of(joined), site);
    Expr flip =
        Bits.of(out.guard(Bits.guarded(guard, Bits.xor(Bits.of(copied), Bits.of(read))), site));
    tips.forEach(each -> out.frame(each, flip, site));
  }

  private static Cell crossing(Op.ControlledPauli gate) {
    Operand first = gate.operands().get(0);
    return Operand.cell(first.axis(), first.line(), gate.operands().get(1).line());
  }

  private static List<Operand> ends(List<Op.ControlledPauli> gates, int end) {
    List<Operand> ends = new ArrayList<>(gates.size());
    gates.forEach(gate -> ends.add(gate.operands().get(end)));
    return ends;
  }

  private int[] copy(List<Op.ControlledPauli> gates, List<Cell> cells) {
    List<Operand> firsts = ends(gates, 0);
    Site site = gates.get(0).site();
    return products.pairs(
        firsts,
        out.scratch(firsts.get(0).axis().other(), site),
        cells,
        i -> gates.get(i).guard(),
        site);
  }

  private void join(List<Op.ControlledPauli> gates, int holder, List<Cell> places, int[] copied) {
    List<Operand> seconds = ends(gates, 1);
    Basis axis = seconds.get(0).axis();
    Site site = gates.get(0).site();
    List<Cell> cells = places;
    if (gates.get(0).operands().get(0).axis() == axis) {
      out.add(new Step.HSwap(holder, site));
      cells = Operand.mirrored(places);
    }
    int[] joined = products.pairs(seconds, holder, cells, i -> gates.get(i).guard(), site);
    int read = out.measure(holder, axis.other(), cells, site);
    for (int i = 0; i < gates.size(); i++) {
      out.frame(gates.get(i).operands().get(0), Bits.of(joined[i]), site);
      out.frame(
          seconds.get(i),
          Bits.guarded(gates.get(i).guard(), Bits.xor(Bits.of(copied[i]), Bits.of(read + i))),
          site);
    }
  }
}
